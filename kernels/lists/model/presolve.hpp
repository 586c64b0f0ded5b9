// What is worked out about a list's problem once, before any solver is chosen.
#pragma once

#include "kernels/lists/model/length_sieve.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

struct Presolved {
  /// This has the same subsets as the given problem. Items that the sums decide are taken out,
  /// further sums that exclude nothing are dropped, and the others are packed. It is `by_length`
  /// only if its lengths exclude a subset, and it is hopeless if it was proved to have none.
  Problem problem;
  /// Every subset has one of these lengths, and one that the sieve allows. They may be fewer than
  /// the problem's, but a search need not check them.
  Lengths lengths;
  LengthSieve sieve = {};
  /// The uses that were taken out because every subset has them. The lengths leave them out.
  Length decided_length = 0;
  /// If several sums were packed, this is the problem as it was just before.
  std::optional<Problem> unpacked = {};
};

/// Cost: a few passes over the items, and up to some hundredths of a second with further sums.
Presolved presolve(Problem problem, Supervisor& supervisor);

/// Returns the problem as it is, for a search that needs the problem's own sums and items.
inline Presolved without_presolve(const Problem& problem) { return {problem, problem.lengths}; }

}  // namespace sumforge::kernels
