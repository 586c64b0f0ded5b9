// A list's problem made as small as it can be, which is the form that the list kernels take.
#pragma once

#include <optional>

#include "kernels/problem.hpp"

namespace sumforge::kernels {

/// Its weights are not negative and share no factor, each item can take part, and its sums lie in
/// the lower half, or with repeats close to it. It asks for one length if it is `by_length`, and
/// otherwise for any.
struct ReducedProblem : Problem {
  /// Zero if any length will do.
  Length length() const { return by_length ? lengths.lo : 0; }

  /// A sum s here is `origin + s * unit` in the problem that was reduced.
  Sum origin = 0;
  Sum unit = 1;
};

/// Returns the greatest common divisor of the weights' distances from `origin`. It is 1 if they are
/// all zero.
Sum common_factor(std::span<const Item> items, Sum origin = 0);

/// The problem's subsets of this length, or all of them. Nothing if there can be none.
std::optional<ReducedProblem> reduce(const Problem& problem, std::optional<Length> length);

/// The most that the lightest `length` members of a subset add up to: no more than their share of
/// its sum, since the others are heavier still.
inline Sum greatest_light_sum(const ReducedProblem& reduced, Length length) {
  return length == 0 ? 0 : (reduced.sums.hi / reduced.length() + 1) * length;
}

/// Each use becomes a tied item of its own.
ReducedProblem with_an_item_for_each_use(ReducedProblem reduced);

}  // namespace sumforge::kernels
