// A problem as a system of constraints in whole numbers, in which no sum is special.
#pragma once

#include "kernels/problem.hpp"

namespace sumforge::kernels {

/// The variables, each times its weight, must add up to one of `sums`.
struct Constraint {
  std::vector<Sum> weights;
  Sums sums;
  /// If this is not zero, the total counts only by its remainder, as in a Congruence.
  Sum modulus = 0;
};

/// Variable i is how often the i-th group of tied items is chosen. The system refers to the
/// problem's items, so the problem has to outlast it.
struct ConstraintSystem {
  explicit ConstraintSystem(const Problem& problem);

  /// The first row is the problem's own sum, and the second its length. The further sums follow,
  /// and last the congruence.
  static constexpr std::size_t sum_row = 0;
  static constexpr std::size_t length_row = 1;

  /// Returns what choosing each variable once adds to the column.
  std::vector<Sum> weights_in(const Column& column) const;
  /// Returns the least and the greatest total of these weights.
  Sums reach(std::span<const Sum> weights) const;
  /// Whether some choice of the variables fails the row.
  bool excludes_anything(const Constraint& row) const;

  std::vector<ItemGroup> variables;
  std::vector<Constraint> rows;
};

/// Variables whose number is limited by one row, as --each limits the members of a group.
struct Category {
  std::size_t row;
  std::vector<std::size_t> variables;
};

/// Returns many categories that have no variable in common. They come from the further sums that
/// weigh some of the variables by 1 or -1, and the rest by 0. A seed's draws depend on this choice.
std::vector<Category> categories_of(const ConstraintSystem& system);

}  // namespace sumforge::kernels
