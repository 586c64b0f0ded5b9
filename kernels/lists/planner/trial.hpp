// A job that is run within limits, and whose matches are recorded so that none is written twice.
#pragma once

#include "kernels/kernel.hpp"
#include "kernels/lists/model/subset_set.hpp"

namespace sumforge::kernels {

struct Trial {
  /// Runs the job until it ends or reaches a limit. Where it stops depends on the job alone.
  void run(unsigned worker, Emitter& out);

  Job job;
  /// These matches are left out. The set does not change while trials run.
  const SubsetSet& known;
  double most_steps;
  std::size_t most_matches;
  /// A silent trial records its matches and emits none.
  bool is_silent;

  /// The rest is filled in by run(). The new matches lie end to end.
  Mask found = {};
  double steps = 0;
  enum class End { finished, out_of_steps, out_of_room } end = End::finished;
};

}  // namespace sumforge::kernels
