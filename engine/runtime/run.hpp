// One call into the library: its threads, memory and clock, and what it reports back.
#pragma once

#include <sumforge/query.hpp>

#include <atomic>
#include <exception>
#include <mutex>
#include <thread>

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

  /// Any thread may poll. The caller's also reports progress.
  void poll() override;
  void pause() override;
  void report_if_due();
  double memory() const override { return memory_; }
  void require(double bytes, std::string_view what) const override;

  /// Throws std::bad_alloc if the process is about to run out of memory, which GMP would answer by
  /// ending it. Each poll does this too.
  void require_reserve() const;

  /// Makes this thread the caller's.
  void adopt() { caller_ = std::this_thread::get_id(); }

  /// Keeps the first failure, which every later poll throws.
  void fail(std::exception_ptr failure);
  void rethrow_failure();
  /// Once no other thread is left, and the failure proves to be none.
  void forget_failure();
  /// Runs `work`, for a thread that has no caller to throw to.
  template <class Work>
  void guard(Work work) {
    try {
      work();
    } catch (...) {
      fail(std::current_exception());
    }
  }

  void notice(std::string_view message) const;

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

  /// For what only an algorithm knows.
  Stats& stats() { return stats_; }
  /// Fills in the caller's Stats, as the destructor does.
  void publish();

 private:
  unsigned allowed_threads() const;

  Options options_;
  kernels::Simd simd_;
  double memory_ = 0;
  bool allocations_can_fail_ = false;
  Stats stats_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();

  std::atomic<std::thread::id> caller_ = std::this_thread::get_id();
  double next_report_ = 0.1;
  std::function<double()> expected_;
  double total_ = 0;

  std::atomic<bool> failed_ = false;
  std::mutex failure_mutex_;
  std::exception_ptr failure_;

  alignas(64) std::atomic<std::uint64_t> subsets_ = 0;
  std::atomic<std::uint64_t> explored_ = 0;
  std::atomic<double> share_ = 0;
};

}  // namespace sumforge::engine
