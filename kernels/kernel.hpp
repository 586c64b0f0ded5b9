// The one interface behind which every algorithm sits.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>

#include "kernels/emitter.hpp"

namespace sumforge::kernels {

inline constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

/// A piece of a listing. Jobs may run at the same time, each on a worker of its own.
struct Job {
  std::function<void(unsigned worker, Emitter&)> run;
  /// The memory it holds while it runs.
  double bytes = 0;
  /// Its share of the whole work, where only the kernel can tell.
  double share = 0;
};

/// Writes the next subsets, at most `room`, and returns how many; fewer than `room` at the end.
using Reader = std::function<std::size_t(Word* out, std::size_t room)>;

/// An algorithm prepared for one problem. Its jobs' output, in job order, is the listing.
class Kernel {
 public:
  virtual ~Kernel() = default;

  /// The next job, of about `grain` subsets if the algorithm can choose. One caller at a time.
  virtual std::optional<Job> next_job(std::uint64_t grain) = 0;

  /// The most subsets that a job has which is worth holding back whole until its turn.
  virtual double largest_job() const { return 0; }

  /// The memory that its shared tables hold.
  virtual double bytes() const { return 0; }

  /// In place of the jobs, for algorithms that can pause at any subset. Otherwise empty.
  virtual Reader reader() { return {}; }
};

}  // namespace sumforge::kernels
