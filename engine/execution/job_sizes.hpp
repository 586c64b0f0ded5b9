// How large to cut a plan's jobs, and how much of their output may wait, going by the jobs so far.
#pragma once

#include "engine/execution/plan.hpp"
#include "engine/runtime/run.hpp"

namespace sumforge::engine {

class JobSizes {
 public:
  /// The room for waiting output is at least `least_waiting_bytes`, if the budget allows.
  JobSizes(const Plan& plan, double least_waiting_bytes, const Run& run);

  /// Takes note of the output of a job that has ended.
  void record(double subsets, double bytes);

  /// The subsets to ask of the next job.
  std::uint64_t grain() const;
  /// The output that may wait for its turn while so many threads work.
  double waiting_bytes(unsigned threads) const;
  /// What the memory budget leaves for the jobs that run.
  double running_bytes() const { return spare_bytes_ - most_waiting_bytes_; }

 private:
  bool alone_;
  double words_;
  double spare_bytes_;
  /// The output of the largest job that the kernel wants held back whole.
  double whole_job_bytes_;
  double least_waiting_bytes_;
  double most_waiting_bytes_;
  /// Running means over the jobs that had any output.
  double subsets_ = 0;
  double bytes_ = 0;
};

}  // namespace sumforge::engine
