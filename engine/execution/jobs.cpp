#include "engine/execution/jobs.hpp"

#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include "engine/execution/collector.hpp"

namespace sumforge::engine {
namespace {

using kernels::Job;

constexpr std::size_t small_chunk = 16 << 10;
constexpr std::size_t large_chunk = 128 << 10;
// A job's output waits for its turn in the level 2 cache; with no output, a job is a millisecond.
constexpr double job_bytes = 384 << 10;
constexpr double job_words = 1 << 23;
// Work that is over sooner than this would not repay waking other threads.
constexpr double alone_seconds = 2e-4;

// The calling thread, and helpers if the work lasts, each taking the next job until none is left.
class Crew {
 public:
  Crew(Plan& plan, const Route& route, bool ordered, Run& run)
      : plan_(plan),
        run_(run),
        spare_bytes_(std::max(0.0, run.memory() - plan.kernel->bytes())),
        parking_bytes_(parking(plan, run, spare_bytes_)),
        sequencer_(route, ordered, parking_bytes_, run),
        setup_{route,
               sequencer_,
               run,
               plan.words,
               route.cheap && (run.threads() == 1 || !ordered) ? small_chunk : large_chunk,
               plan.limit + std::min(plan.skip, kernels::unlimited - plan.limit),
               [this] { recruit(); }},
        recruit_at_(run.seconds() + alone_seconds),
        recruited_(run.threads() == 1) {}

  void work() {
    run_.guard([this] { take_jobs(0); });
    if (helpers_) {
      // Waiting here, not in TBB, lets this thread go on reporting progress.
      std::unique_lock lock(mutex_);
      while (!changed_.wait_for(lock, poll_interval, [this] { return working_ == 0; })) {
        lock.unlock();
        run_.guard([this] { run_.poll(); });
        lock.lock();
      }
      lock.unlock();
      helpers_->arena.execute([this] { helpers_->tasks.wait(); });
    }
    run_.rethrow_failure();
  }

 private:
  static constexpr std::chrono::milliseconds poll_interval{10};

  struct Helpers {
    explicit Helpers(unsigned threads) : arena(static_cast<int>(threads)) {}
    tbb::task_arena arena;
    // Isolated, so that cancelling a task of the host's does not drop jobs without a word.
    tbb::task_group_context context{tbb::task_group_context::isolated};
    tbb::task_group tasks{context};
  };

  static double parking(const Plan& plan, const Run& run, double spare) {
    const double whole_job = plan.kernel->largest_job() * 64 * static_cast<double>(plan.words);
    return std::min(spare / 4, run.threads() * std::max(8 * job_bytes, whole_job));
  }

  void recruit() {
    if (recruited_ || run_.seconds() < recruit_at_) return;
    recruited_ = true;
    // Under the lock that helpers take first, which shows ThreadSanitizer that they come after.
    update([this] { helpers_.emplace(run_.threads()); });
    helpers_->arena.execute([this] {
      for (unsigned worker = 1; worker < run_.threads(); ++worker) {
        helpers_->tasks.run([this, worker] { help(worker); });
      }
    });
  }

  void help(unsigned worker) {
    update([this] { ++working_; });
    // A sink that waits inside TBB must not pick up another worker's loop on top of its own.
    run_.guard([&] { tbb::this_task_arena::isolate([&] { take_jobs(worker); }); });
    update([this] { --working_; });
  }

  void take_jobs(unsigned worker) {
    Collector out(setup_, worker);
    while (const auto job = claim(out)) {
      job->run(worker, out);
      if (job->bytes > 0) update([&] { held_bytes_ -= job->bytes; });
      out.end();
      run_.add_share(job->share * static_cast<double>(plan_.jobs.count));
      recruit();
    }
  }

  std::uint64_t grain(const Collector& out) const {
    if (run_.threads() == 1) return kernels::unlimited;
    const double subsets = job_bytes / std::max(out.bytes_per_subset(), 1e-9);
    return static_cast<std::uint64_t>(
               std::min(subsets, job_words / static_cast<double>(plan_.words))) +
           1;
  }

  std::optional<Job> claim(Collector& out) {
    run_.poll();
    std::unique_lock dispatch(dispatch_mutex_, std::defer_lock);
    while (!try_lock_briefly(dispatch)) run_.pause();  // a kernel may be building tables
    std::optional<Job> job;
    while (!exhausted_ && !job) {
      run_.rethrow_failure();
      run_.guard([&] { job = plan_.kernel->next_job(grain(out)); });
      run_.rethrow_failure();
      exhausted_ = !job;
      if (offered_++ % plan_.jobs.count != plan_.jobs.index) job.reset();
    }
    if (job && job->bytes > 0) admit(job->bytes);
    if (job) out.begin(claimed_++);
    return job;
  }

  void admit(double bytes) {
    const auto fits = [&] {
      return held_bytes_ < 1 || held_bytes_ + bytes <= spare_bytes_ - parking_bytes_;
    };
    std::unique_lock lock(mutex_);
    while (!changed_.wait_for(lock, poll_interval, fits)) run_.poll();
    held_bytes_ += bytes;
  }

  template <class Change>
  void update(Change change) {
    const std::lock_guard lock(mutex_);
    change();
    changed_.notify_all();
  }

  Plan& plan_;
  Run& run_;
  double spare_bytes_;
  double parking_bytes_;
  Sequencer sequencer_;
  Collector::Setup setup_;

  double recruit_at_;
  bool recruited_;
  std::optional<Helpers> helpers_;

  std::mutex dispatch_mutex_;
  std::uint64_t offered_ = 0;
  std::uint64_t claimed_ = 0;
  bool exhausted_ = false;

  std::mutex mutex_;
  std::condition_variable changed_;
  unsigned working_ = 0;
  double held_bytes_ = 0;
};

struct LimitReached {};

// Moves the encoding behind the point where chunks are in order, and applies skip and limit there.
Route sequential(Route route, const Plan& plan) {
  Route masks{.cheap = route.cheap};
  masks.deliver = [route = std::move(route), skip = plan.skip, left = plan.limit,
                   words = plan.words,
                   out = std::make_shared<Chunk>()](const Chunk& chunk, unsigned worker) mutable {
    const std::uint64_t skipped = std::min(skip, chunk.subsets);
    skip -= skipped;
    const std::uint64_t kept = std::min(left, chunk.subsets - skipped);
    if (kept == 0) return;
    left -= kept;
    route.pass({chunk.bytes.words().subspan(skipped * words, kept * words), words, worker}, *out);
    if (left == 0) throw LimitReached{};
  };
  return masks;
}

}  // namespace

void run_jobs(Plan& plan, Route route, bool ordered, Run& run) {
  if (plan.limit == 0) return;
  route.deliver = [&run, deliver = std::move(route.deliver)](const Chunk& chunk, unsigned worker) {
    deliver(chunk, worker);
    run.add_subsets(chunk.subsets);
  };
  if (plan.trims() || route.sequential) route = sequential(std::move(route), plan);
  try {
    Crew(plan, route, ordered || plan.skip > 0, run).work();
  } catch (const LimitReached&) {
    run.forget_failure();
  }
}

Route block_route(const std::function<void(const Block&)>& sink, std::size_t words) {
  const auto deliver = [&sink, words](const Chunk& chunk, unsigned worker) {
    sink({chunk.bytes.words(), words, worker});
  };
  return {.deliver = deliver, .reentrant = true, .cheap = true};
}

}  // namespace sumforge::engine
