// The one interface behind which every algorithm sits.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "kernels/emitter.hpp"

namespace sumforge::kernels {

inline constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

/// Part of a listing, or of a table. Jobs may run at the same time, each on a worker of its own.
struct Job {
  std::function<void(unsigned worker, Emitter&)> run;
  /// The memory it holds while it runs.
  double bytes = 0;
  /// Its share of the whole work, where only the kernel can tell.
  double share = 0;
  /// Such a job emits nothing, and every shard has to run it.
  bool builds_table = false;
  /// Such a job does nothing, so it does not count when jobs are dealt out among shards.
  bool is_idle = false;
  /// These two tell a caller that rations work what the job costs, in steps of about a nanosecond:
  /// `fixed_cost`, and `step_cost` for each step that its Emitter counts.
  double fixed_cost = 0;
  double step_cost = 1;
  /// A run that keeps checkpoints calls this once the job's output has all been delivered, in the
  /// order of the jobs. Other runs never call it.
  std::function<void()> on_delivered = {};
};

/// Returns a job that does nothing. A kernel gives one when it has looked for long without finding
/// work, so that whoever asked gets its thread back, or to announce work that no job counts.
inline Job idle_job(double cost) {
  return {.run = [](unsigned /*worker*/, Emitter& /*out*/) {}, .is_idle = true, .fixed_cost = cost};
}

/// Why a kernel gives no job. It never waits itself.
enum class NoJob {
  /// Ask again once the jobs that build tables have all ended.
  until_tables_are_built,
  /// Ask again once all jobs have ended and their output has been delivered.
  until_all_are_delivered,
  /// There will be no more.
  all_given,
};

using NextJob = std::variant<Job, NoJob>;

inline bool is_all_given(const NextJob& next) {
  const NoJob* const reason = std::get_if<NoJob>(&next);
  return reason != nullptr && *reason == NoJob::all_given;
}

/// Writes the next subsets, at most `room`, and returns how many; fewer than `room` at the end.
using Reader = std::function<std::size_t(Word* out, std::size_t room)>;

/// An algorithm prepared for one problem. Its jobs' output, in job order, is the listing.
class Kernel {
 public:
  virtual ~Kernel() = default;

  /// The next job, of about `grain` subsets if the algorithm can choose. One caller at a time.
  virtual NextJob next_job(std::uint64_t grain) = 0;

  /// The most subsets that a job has which is worth holding back whole until its turn.
  virtual double largest_job() const { return 0; }

  /// The memory that its shared tables hold.
  virtual double bytes() const { return 0; }

  /// Whether subsets come at a steady rate, so that their number measures progress. If not, the
  /// jobs' shares do.
  virtual bool emits_steadily() const { return true; }

  /// Describes the choices, beyond the problem itself, that decide its jobs and their order.
  virtual std::string decisions() const { return {}; }

  /// In place of the jobs, for algorithms that can pause at any subset. Otherwise empty.
  virtual Reader reader() { return {}; }
};

}  // namespace sumforge::kernels
