// Between a subset and its rank among those of the same sum and length, in mask order.
//
// Going down the items, the subsets without the current one all come before those with it. So a
// rank is the sum, over the subset's items, of the number of ways to do without each. With repeats,
// those with fewer uses of a position come before those with more.
#pragma once

#include <gmpxx.h>

#include <span>

#include "kernels/problem.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

struct Descent {
  Sum sum = 0;
  /// Negative for any length.
  Length length = -1;
  mpz_class rank;
  /// Bit i stands for item i. With repeats, it is the subset itself, and starts as the base.
  Mask chosen;
};

enum class Wanted { rank, subset };

/// Decides one item, given how many subsets do without it and all above it. True if it is taken.
bool decide(Descent& descent, Length item, Sum weight, const mpz_class& without, Wanted wanted);

/// Fills in the `rank` of each descent from its `chosen`, or the reverse. Uses up the other fields.
/// Either all have a length or none has. The problem has ties only if it has `repeats`.
void descend(const Problem& problem, std::span<Descent> descents, Wanted wanted,
             Supervisor& supervisor);

}  // namespace sumforge::kernels
