// What follows from a problem's sums together if items could be chosen in fractions.
//
// Multiply each sum by a number and add them up: every subset meets the inequality that results.
// Choosing just the items that add to it gives its greatest value, and the slack is how far that
// exceeds the bound. A negative slack proves that there is no subset, and an item that weighs more
// than the slack is decided. This holds for any multipliers. So they come from a linear program in
// doubles, and the slack is worked out in whole numbers, where rounding cannot exclude a match.
#pragma once

#include "kernels/problem.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

struct Implications {
  /// The lengths that a subset can have. They are empty if there is no subset.
  Lengths lengths;
  /// For each item, the uses that a subset can have.
  std::vector<Lengths> uses;
};

/// Minimises and maximises the length, and then each sum in turn, as far as some hundredths of a
/// second allow. The problem is not packed.
Implications implications_of_sums(const Problem& problem, Supervisor& supervisor);

}  // namespace sumforge::kernels
