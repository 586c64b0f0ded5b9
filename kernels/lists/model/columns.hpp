// A problem's sums as weights by item, and the packing of several sums into one.
#pragma once

#include "kernels/problem.hpp"

namespace sumforge::kernels {

/// What each item adds to a sum, and what the chosen ones must add up to.
struct ItemColumn {
  std::vector<Sum> weights;
  /// They lie within `reach`.
  Sums sums;
  /// The extreme sums, at the problem's lengths if it goes by them.
  Sums reach;

  /// How much of `reach` is wanted. The narrower a column, the more it rules out.
  double share_of_reach() const {
    return static_cast<double>(sums.size()) / static_cast<double>(reach.size());
  }
};

ItemColumn own_column(const Problem& problem);
ItemColumn item_column(const Problem& problem, const Column& column);
/// Returns the length as a column, in which each item weighs 1.
ItemColumn length_column(const Problem& problem);
/// Returns the problem's own sum as a further sum. No item is inverted.
Column as_further_sum(const Problem& problem);
/// Returns the problem's lengths as a further sum, by which a search of all lengths can be
/// filtered.
Column length_as_further_sum(Problem problem);

/// Returns those of the problem's sums that rule anything out, unpacked, and without the length.
std::vector<ItemColumn> columns_of(const Problem& problem);

/// Returns the further sums that are digits of the problem's own sum.
std::vector<ItemColumn> packed_columns(const Problem& problem);

/// Returns the same subsets, as a problem whose own sum prunes as well as one sum can.
///
/// Its weights have a digit for each packed column, in a base so large that no sum carries. The
/// exact columns go first, as far as they fit, and the lowest digit is the narrowest of the ranges.
/// Every column stays in `also`, and the problem's former sum joins them.
Problem packed(const Problem& problem);

/// A packed problem from whose sums those of the original can be read.
struct PackedBySum {
  Problem problem;
  /// A subset's packed sum is this much more than its sum in the original problem.
  Sum offset = 0;
};

/// Packs with the problem's own sum as the lowest digit. Returns nothing unless every further sum
/// that rules anything out is exact, and all of them fit.
std::optional<PackedBySum> packed_by_sum(const Problem& problem);

}  // namespace sumforge::kernels
