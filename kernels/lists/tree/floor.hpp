// Decides how many of the lightest items a depth-first search looks up in a table, and does not
// walk.
//
// A seed's draws depend on what this file works out, through the released planner. A solver that
// wants another floor passes other sizes.
#pragma once

#include <string>

#include "kernels/lists/model/reduced_problem.hpp"

namespace sumforge::kernels {

/// The lightest items, whose subsets are tabulated.
struct Floor {
  /// Takes items until the table has about as many entries as the walk has lookups, or else
  /// `most_entries`, or fills `memory`.
  Floor(const ReducedProblem& reduced, double most_entries, double memory);

  /// Estimates the lookups of a search that has no Reach to guide it.
  double lookups(const ReducedProblem& reduced) const;
  double bytes() const { return entries * entry_bytes; }
  std::string layout() const { return "floor " + std::to_string(items); }

  double entry_bytes;
  std::size_t items = 0;
  Length uses = 0;
  double entries = 1;
  Sum total = 0;
};

}  // namespace sumforge::kernels
