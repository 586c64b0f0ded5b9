// How often each position can be used at most. That sets the widths of the fields, so it is part of
// the format `bin`; docs/command-line.md gives the rule.
#pragma once

#include <sumforge/error.hpp>

#include <optional>
#include <span>
#include <vector>

#include "kernels/interval.hpp"

namespace sumforge::engine {

/// This is thrown for a query whose values could be used too often for a mask, or for a sum of 128
/// bits.
struct TooManyUses : Error {
  using Error::Error;
};

/// What a query asks of whole subsets, in the units of its values.
struct UseLimits {
  std::optional<kernels::Sum> least_sum;
  std::optional<kernels::Sum> greatest_sum;
  kernels::Length least_length = 0;
  std::optional<kernels::Length> greatest_length;
  /// The target of `nearest`, rounded down and up.
  std::optional<kernels::Sums> target;
};

/// `allowed` is by position, like the values. A position that has no bound keeps `any_number`.
std::vector<std::uint64_t> uses_within(std::span<const kernels::Sum> values,
                                       std::span<const std::uint64_t> allowed,
                                       const UseLimits& limits);

/// As uses_within(), where no further limits are to come. Throws if a position could be used
/// without end, or all of them together more than `max_uses` times.
std::vector<std::uint32_t> greatest_uses(std::span<const kernels::Sum> values,
                                         std::span<const std::uint64_t> allowed,
                                         const UseLimits& limits);

/// Throws if so many uses could overflow a sum.
void check_total(std::span<const kernels::Sum> values, std::span<const std::uint32_t> uses);

}  // namespace sumforge::engine
