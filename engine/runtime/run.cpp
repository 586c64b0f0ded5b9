#include "engine/runtime/run.hpp"

#include <oneapi/tbb/global_control.h>

#include "engine/runtime/errors.hpp"
#include "engine/runtime/fiber.hpp"
#include "engine/runtime/pages.hpp"
#include "engine/runtime/process_limits.hpp"
#include "engine/runtime/resources.hpp"

namespace sumforge::engine {
namespace {

constexpr unsigned most_threads = 4096;

// TBB gives no more threads than the host's global_control, by default one a processor, and warns
// on stderr if it is asked for more.
unsigned within_hosts_limit(unsigned threads) {
  if (threads == 1) return 1;
  using tbb::global_control;
  const std::size_t allowed = global_control::active_value(global_control::max_allowed_parallelism);
  return static_cast<unsigned>(std::min<std::size_t>(threads, allowed));
}

}  // namespace

Run::Run(Options options) : options_(std::move(options)), simd_(chosen_simd()) {
  if (options_.time_limit && !(options_.time_limit->count() >= 0)) {
    reject("the time limit cannot be negative");
  }
  stats_.threads = allowed_threads();
  stats_.simd = simd_.name;
  memory_ = memory_budget(options_.memory, threads());
  allocations_can_fail_ = std::isfinite(allocatable_bytes(0));
}

unsigned Run::allowed_threads() const {
  const unsigned asked = options_.threads;
  if (asked > most_threads) reject("{} threads are above the limit of {}", asked, most_threads);
  if (asked == 0) return within_hosts_limit(default_threads());
  const unsigned wanted = within_hosts_limit(asked);
  const unsigned possible = 1 + startable_threads(wanted - 1);
  if (possible < wanted) {
    notice(fmt::format(
        "the limits on this process's memory or threads leave room for {} of the {} threads",
        possible, wanted));
  }
  return possible;
}

Run::~Run() {
  guard([this] { publish(); });
}

void Run::publish() {
  Stats* const stats = std::exchange(options_.stats, nullptr);
  if (stats == nullptr) return;
  *stats = stats_;
  if (stats->subsets == 0) stats->subsets = subsets();
  stats->explored = explored_;
  stats->seconds = seconds();
}

double Run::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Run::poll() {
  if (Fiber::is_running()) return Fiber::yield();
  rethrow_failure();
  if (options_.stop.stop_requested()) throw Error(Error::Kind::cancelled, "cancelled");
  if (options_.time_limit && seconds() >= options_.time_limit->count()) {
    const std::optional<double> done = fraction();
    throw Error(Error::Kind::time_limit,
                fmt::format("stopped at the time limit of {:g} s: the answer is incomplete{}",
                            options_.time_limit->count(),
                            done ? fmt::format("; about {:.2g}% of the work is done",
                                               std::min(100 * *done, 99.0))
                                 : ""));
  }
  require_reserve();
  report_if_due();
}

void Run::require_reserve() const {
  constexpr std::size_t reserve_bytes = 1 << 20;
  if (!allocations_can_fail_) return;
  void* volatile const reserve = ::operator new(reserve_bytes);
  ::operator delete(reserve);
}

void Run::report_if_due() {
  if ((!options_.on_progress && !options_.time_limit) || std::this_thread::get_id() != caller_)
    return;
  const double now = seconds();
  if (now < next_report_) return;
  next_report_ = now + report_seconds;
  if (expected_) total_ = std::exchange(expected_, {})();
  if (options_.on_progress) options_.on_progress({subsets(), fraction(), now});
}

// What earlier runs have written counts as done.
std::optional<double> Run::fraction() const {
  const auto earlier = static_cast<double>(stats_.resumed_from.value_or(0));
  if (total_ > 0)
    return std::min(1.0, (earlier + static_cast<double>(subsets())) / (earlier + total_));
  return share_ > 0 ? std::optional(std::min(1.0, share_.load())) : std::nullopt;
}

void Run::require(double bytes, std::string_view what) const {
  if (bytes <= memory_) return;
  throw Error(Error::Kind::memory, fmt::format("the memory budget of {} is less than the {} for {}",
                                               size_text(memory_), size_text(bytes), what));
}

std::shared_ptr<void> Run::allocate(std::size_t bytes) const {
  if (bytes < huge_page_bytes) return std::make_unique_for_overwrite<std::byte[]>(bytes);
  const auto pages = std::make_shared<Pages>(bytes, Pages::Use::table);
  return {pages, pages->bytes().data()};
}

void Run::fail(std::exception_ptr failure) {
  const std::lock_guard lock(failure_mutex_);
  if (!failure_) failure_ = std::move(failure);
  failed_ = true;
}

void Run::rethrow_failure() {
  if (!failed_) return;
  const std::lock_guard lock(failure_mutex_);
  if (failure_) std::rethrow_exception(failure_);
}

void Run::forget_failure() {
  const std::lock_guard lock(failure_mutex_);
  failure_ = nullptr;
  failed_ = false;
}

void Run::announce_plan(std::string fingerprint) {
  if (fingerprint == stats_.plan) return;
  stats_.plan = std::move(fingerprint);
  if (options_.on_plan) options_.on_plan(stats_.plan);
  if (plan_check_) plan_check_(stats_.plan);
}

void Run::notice(std::string_view message) const {
  if (options_.on_notice) options_.on_notice(message);
}

}  // namespace sumforge::engine
