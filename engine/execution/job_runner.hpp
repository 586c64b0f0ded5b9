// Runs a plan's jobs on the calling thread and on TBB's workers, and delivers their chunks in
// order.
//
// No thread has a fixed role. Each takes the most urgent step that is open: it delivers the chunk
// whose turn it is, or advances the oldest job, or has the kernel cut another. A step is chosen
// under one lock, and taken without it. A helper that finds no step returns its thread to TBB,
// leaving any job paused on its fiber, and a thread that sees more steps than takers calls in one
// more.
//
// Nothing is ever stranded: only a step can open another, and the thread that took it looks again.
// So the calling thread alone would finish the listing if TBB never had a worker to spare. The job
// whose output is awaited may always go on, so the limit on waiting output cannot cause a deadlock.
#pragma once

#include <condition_variable>
#include <mutex>

#include "engine/execution/job_queue.hpp"
#include "engine/execution/job_sizes.hpp"
#include "engine/execution/output_queue.hpp"
#include "engine/execution/read_ahead.hpp"
#include "engine/execution/thread_throttle.hpp"
#include "engine/execution/worker_pool.hpp"

namespace sumforge::engine {

class HelperThread;

class JobRunner {
 public:
  enum class Delivery {
    /// By any thread, within run_to_end().
    pushed,
    /// By the calling thread, one chunk for each deliver_next(). Between calls, helpers work ahead
    /// as far as ReadAhead allows and the output may wait.
    pulled,
  };

  JobRunner(Plan& plan, Route route, bool ordered, Delivery delivery, Run& run);
  JobRunner(const JobRunner&) = delete;
  JobRunner& operator=(const JobRunner&) = delete;
  /// Stops the helpers, and drops the jobs that have not ended.
  ~JobRunner();

  void run_to_end();
  /// False at the end of the listing.
  bool deliver_next();

 private:
  using Lock = std::unique_lock<std::mutex>;

  // The threads.
  /// Returns once the listing is over or, if it is pulled, has a chunk to deliver.
  void work_as_caller(Lock& lock);
  bool caller_is_done() const;
  void work_as_helper(HelperThread& helper);
  void call_for_help(Lock& lock);
  void call_for_help_within_job();
  void stop_helpers(Lock& lock);
  void update_throttle();

  // The steps.
  /// Until none is open to this thread.
  void take_steps(Lock& lock, bool is_caller);
  void deliver(Lock& lock);
  void cut(Lock& lock);
  void advance(Worker& worker, Lock& lock);
  /// Does `work` without the lock. False if it throws, which ends the run.
  template <class Work>
  bool unlocked(Lock& lock, Work work);

  // Which are open.
  bool can_deliver() const { return !delivering_ && output_.front() != nullptr; }
  bool can_cut() const { return jobs_.can_cut(output_.bytes() == 0); }
  bool can_start_job() const { return jobs_.can_start() && has_room(); }
  bool may_go_on(const Worker* worker) const;
  bool has_room() const { return output_.bytes() <= sizes_.waiting_bytes(throttle_.allowed()); }
  bool take_oldest_job(Worker*& own);

  Plan& plan_;
  Route route_;
  Delivery delivery_;
  Run& run_;
  Worker::Setup setup_;
  double alone_until_;
  std::atomic<double> next_call_within_job_ = 0;

  // The mutex guards everything below.
  std::mutex mutex_;
  /// The run's clock when the latest step was chosen.
  double now_ = 0;
  JobSizes sizes_;
  JobQueue jobs_;
  WorkerPool workers_;
  OutputQueue output_;
  /// It stays set after a delivery that failed, so that nothing follows the gap.
  bool delivering_ = false;

  ReadAhead read_ahead_;
  ThreadThrottle throttle_;
  bool stalled_ = false;
  /// The threads that are taking steps.
  unsigned working_ = 0;
  /// The helpers that have been called and are still expected, and when the last was called.
  unsigned expected_ = 0;
  double called_at_ = 0;
  std::vector<std::unique_ptr<HelperThread>> helpers_;
  std::vector<HelperThread*> idle_helpers_;
  /// Only the calling thread ever sleeps here.
  enum class Caller { awake, asleep, called } caller_ = Caller::awake;
  std::condition_variable wake_caller_;
  bool stopping_ = false;
};

}  // namespace sumforge::engine
