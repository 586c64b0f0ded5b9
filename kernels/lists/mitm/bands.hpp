// What the lightest items of a problem, its core, can be left to make up, in bands of about equal
// chances.
#pragma once

#include "kernels/lists/model/reduced_problem.hpp"

namespace sumforge::kernels {

/// The choices of heavy items that leave the core one length, and a greatest sum in a range.
struct Band {
  /// Zero if any will do.
  Length length;
  Sums greatest_sums;
  /// The logarithm of the core's subsets for each sum, where that is greatest, up to a constant.
  double log_density;
};

/// The first `size` items, which end with a whole group, and the most that they can be left.
ReducedProblem core_of(const ReducedProblem& reduced, std::size_t size);

/// Each choice of heavy items that the core could complete is in just one. The densest come first.
std::vector<Band> bands_of(const ReducedProblem& reduced, const ReducedProblem& core);

/// The problem whose subsets are a band's choices. It has no further sums.
Problem heavy_choices(const ReducedProblem& reduced, const ReducedProblem& core, const Band& band);

}  // namespace sumforge::kernels
