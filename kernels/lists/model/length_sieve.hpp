// Rules out lengths by the last digits of the values.
//
// If every price ends in .99, the cents of a sum tell its length modulo 100. With a few endings,
// such as .99, .95 and .00, most lengths can make the right cents, but only with so many of a rare
// ending that the sum is out of reach. No bound on the sum alone sees either.
#pragma once

#include "kernels/problem.hpp"

namespace sumforge::kernels {

class LengthSieve {
 public:
  /// This sieve allows every length.
  LengthSieve() = default;
  /// Cost: a pass over the items, and up to a hundredth of a second if they have few endings.
  explicit LengthSieve(const Problem& problem);

  /// Returns false only if no subset of this length has one of the problem's sums.
  bool allows(Length length) const;
  /// Moves both ends inwards, past lengths that are ruled out.
  Lengths trimmed(Lengths lengths) const;

 private:
  void sieve_by_endings(const Problem& problem);

  Sums sums_ = any_sum;
  /// Every weight is congruent to `remainder_` modulo `stride_`.
  Sum remainder_ = 0;
  Sum stride_ = 1;
  /// This has an entry for each of the shortest lengths, and tells whether the endings allow it.
  std::vector<bool> fits_endings_;
};

}  // namespace sumforge::kernels
