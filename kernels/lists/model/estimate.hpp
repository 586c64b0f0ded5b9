// Rough numbers of subsets, for choosing a kernel and for warning of hopeless work.
#pragma once

#include <optional>
#include <span>

#include "kernels/lists/model/reduced_problem.hpp"

namespace sumforge::kernels {

/// Estimates stop here, so that they can be added and multiplied.
inline constexpr double greatest_estimate = 1e200;

/// The normal density's constant, as exactly as an estimate needs it.
inline constexpr double root_of_two_pi = 2.5;

struct UseMoments {
  double mean;
  double variance;
};

/// Of a number of uses up to `copies`, if each further one is e^-decay times as likely.
UseMoments geometric_uses(double decay, Length copies);

/// About how many subsets of some of a problem's items, ascending, have these sums and this length.
double estimate_subsets(const ReducedProblem& reduced, std::span<const Item> items, Sums sums,
                        std::optional<Length> length);

/// n choose k, roughly.
double choices(Length n, Length k);

/// About how many ways there are to choose k of n uses that are in so many groups.
double choices(Length n, Length groups, Length k);

}  // namespace sumforge::kernels
