// One call into the library: its threads, memory and clock, and what it reports back.
#pragma once

#include <sumforge/query.hpp>

#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

#include "engine/runtime/errors.hpp"
#include "engine/runtime/stored_journal.hpp"
#include "kernels/simd.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::engine {

class Run final : public kernels::Supervisor {
 public:
  /// Throws for options that make no sense.
  explicit Run(Options options);
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run() override;

  const Options& options() const { return options_; }
  unsigned threads() const { return stats_.threads; }
  const kernels::Simd& simd() const { return simd_; }
  double seconds() const;

  /// Any thread may poll. The caller's also reports progress. On a fiber this only yields, and
  /// whoever resumed the fiber polls, so that the host's callbacks run on their thread's own stack.
  void poll() override;
  void report_if_due();
  double memory() const override { return memory_; }
  void require(double bytes, std::string_view what) const override;
  std::shared_ptr<void> allocate(std::size_t bytes) const override;

  /// Throws std::bad_alloc if the process is about to run out of memory, which GMP would answer by
  /// ending it. Each poll does this too.
  void require_reserve() const;

  /// Makes this the thread that reports progress, for a listing that is pulled from several in
  /// turn.
  void adopt() { caller_ = std::this_thread::get_id(); }

  /// Keeps the first failure, which every later poll throws.
  void fail(std::exception_ptr failure);
  bool failed() const { return failed_; }
  void rethrow_failure();
  /// For an exception that was thrown only to end a listing early, at its limit for instance. The
  /// run can then go on with other work. No other thread may still be working for it.
  void forget_failure();
  /// Runs `work`, for a thread that has no caller to throw to.
  template <class Work>
  void guard(Work work) {
    try {
      work();
    } catch (...) {
      fail(current_failure());
    }
  }

  void notice(std::string_view message) const;
  /// Any thread may leave a notice here, which has to be a literal. The calling thread gives it by
  /// give_posted_notice(), and only the first time.
  void post_notice(const char* message) { posted_notice_ = message; }
  void give_posted_notice() {
    const char* const message = posted_notice_;
    if (message != nullptr && !std::exchange(has_given_posted_, true)) notice(message);
  }

  /// Reports the fingerprint of the plan by which the caller's listing is made.
  void announce_plan(std::string fingerprint);
  /// Has announce_plan() call `check` too, which may refuse the plan by throwing.
  void check_plan_with(std::function<void(std::string_view)> check) {
    plan_check_ = std::move(check);
  }

  /// Returns the run's journal, which has no entries and takes none until keep_journal() is called.
  kernels::JournalPage journal() { return kernels::JournalPage(journal_ ? &*journal_ : nullptr); }
  StoredJournal& keep_journal() { return journal_ ? *journal_ : journal_.emplace(); }
  std::string journal_text() const { return journal_ ? journal_->text() : ""; }

  /// Makes this a run of a saved plan, or one that is saving it. Such a run holds no race.
  void follow_plan(std::string algorithm, std::uint64_t hash) {
    options_.algorithm = std::move(algorithm);
    saved_plan_ = hash;
  }
  /// Returns the hash of that plan's file.
  std::optional<std::uint64_t> saved_plan() const { return saved_plan_; }

  /// Has reach_safe_point() call `save`, or nothing if that is empty.
  void keep_checkpoints(std::function<void()> save) { at_safe_point_ = std::move(save); }
  bool keeps_checkpoints() const { return static_cast<bool>(at_safe_point_); }
  /// Whoever delivers output calls this where the journal and the output so far belong together.
  void reach_safe_point() const {
    if (at_safe_point_) at_safe_point_();
  }

  /// How to learn the number of subsets to come, zero if unknown. Asked when progress is first due.
  void expect(std::function<double()> subsets) { expected_ = std::move(subsets); }
  void add_subsets(std::uint64_t subsets) {
    subsets_.fetch_add(subsets, std::memory_order_relaxed);
  }
  void add_explored(std::uint64_t count) { explored_.fetch_add(count, std::memory_order_relaxed); }
  void add_share(double share) { share_.fetch_add(share, std::memory_order_relaxed); }
  std::uint64_t subsets() const { return subsets_; }
  /// After a pass whose subsets were only looked at.
  void restart_progress() {
    subsets_ = 0;
    share_ = 0;
  }

  /// For reporting only. Nothing decides anything by it.
  Stats& stats() { return stats_; }
  /// Fills in the caller's Stats, as the destructor does.
  void publish();

 private:
  /// Often enough for a progress bar and for Ctrl-C in Python, which is noticed in the callback.
  static constexpr double report_seconds = 0.1;

  unsigned allowed_threads() const;
  std::optional<double> fraction() const;

  Options options_;
  kernels::Simd simd_;
  double memory_ = 0;
  bool allocations_can_fail_ = false;
  Stats stats_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();

  std::atomic<std::thread::id> caller_ = std::this_thread::get_id();
  double next_report_ = report_seconds;
  std::function<void(std::string_view)> plan_check_;
  std::function<double()> expected_;
  std::atomic<double> total_ = 0;

  std::optional<StoredJournal> journal_;
  std::optional<std::uint64_t> saved_plan_;
  std::function<void()> at_safe_point_;

  std::atomic<const char*> posted_notice_ = nullptr;
  bool has_given_posted_ = false;

  std::atomic<bool> failed_ = false;
  std::mutex failure_mutex_;
  std::exception_ptr failure_;

  alignas(64) std::atomic<std::uint64_t> subsets_ = 0;
  std::atomic<std::uint64_t> explored_ = 0;
  std::atomic<double> share_ = 0;
};

}  // namespace sumforge::engine
