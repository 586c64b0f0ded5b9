// The last two digits of the values, such as the cents of prices.
#pragma once

#include <bitset>

#include "kernels/problem.hpp"

namespace sumforge::kernels {

/// An ending is a remainder by this number.
inline constexpr std::size_t endings = 100;

constexpr Sum modulo(Sum value, Sum modulus) { return (value % modulus + modulus) % modulus; }

constexpr std::size_t ending_of(Sum value) {
  return static_cast<std::size_t>(modulo(value, endings));
}

/// Tells whether the endings can rule much out. That takes a narrow range of sums, and few
/// different endings, since otherwise a handful of items make every one.
inline bool has_telling_endings(const Problem& problem) {
  constexpr std::size_t most_different_endings = 12;
  if (problem.sums.size() >= Sum{endings}) return false;
  std::bitset<endings> seen;
  return std::ranges::all_of(problem.items, [&](const Item& item) {
    return seen.set(ending_of(item.weight)).count() <= most_different_endings;
  });
}

}  // namespace sumforge::kernels
