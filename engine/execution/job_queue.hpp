// A plan's jobs from when the kernel cuts them until they end. It has no lock of its own.
#pragma once

#include <deque>
#include <optional>

#include "engine/execution/plan.hpp"
#include "engine/runtime/run.hpp"

namespace sumforge::engine {

class JobQueue {
 public:
  /// Jobs that run together hold at most `memory` bytes, unless there is only one.
  JobQueue(Plan& plan, double memory, Run& run) : plan_(plan), memory_(memory), run_(run) {}

  /// Whether the kernel may be asked for a job now.
  bool can_cut(bool all_delivered) const;
  void begin_cut() { cutting_ = true; }
  /// The kernel's next job for this shard. It may take long, and needs no lock.
  kernels::NextJob cut(std::uint64_t grain);
  void end_cut(kernels::NextJob next);

  /// How many are cut and have not started.
  std::size_t waiting() const { return waiting_.size(); }
  bool can_start() const;
  kernels::Job start();
  void end(const kernels::Job& job);

  bool all_ended() const { return no_job_ == kernels::NoJob::all_given && unended_ == 0; }

 private:
  Plan& plan_;
  double memory_;
  Run& run_;
  bool cutting_ = false;
  /// How many jobs have been dealt out among the shards. Only the thread that cuts uses it.
  std::uint64_t dealt_ = 0;
  /// The kernel's last answer, if it was not a job.
  std::optional<kernels::NoJob> no_job_;
  std::deque<kernels::Job> waiting_;
  std::size_t unended_ = 0;
  std::size_t unended_tables_ = 0;
  double held_bytes_ = 0;
};

}  // namespace sumforge::engine
