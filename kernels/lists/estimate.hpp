// Rough numbers of subsets, for choosing a kernel and for warning of hopeless work.
#pragma once

#include <optional>
#include <span>

#include "kernels/problem.hpp"

namespace sumforge::kernels {

/// Estimates stop here, so that they can be added and multiplied.
inline constexpr double greatest_estimate = 1e200;

/// About how many subsets of ascending items, none negative, have these sums and this length.
double estimate_subsets(std::span<const Item> items, Sums sums, std::optional<Length> length);

/// n choose k, roughly.
double choices(Length n, Length k);

}  // namespace sumforge::kernels
