// How many subsets of some groups a table holds, for deciding which groups go into it.
#pragma once

#include "kernels/lists/model/reduced_problem.hpp"

namespace sumforge::kernels {

/// An upper bound. With repeats, most choices of uses exceed the problem's greatest sum or its
/// length, and those are left out.
class TableSize {
 public:
  /// Of no groups.
  explicit TableSize(const ReducedProblem& reduced);

  /// With one more group.
  TableSize with(const ItemGroup& group) const;

  double subsets() const;
  /// Their logarithm to base 2.
  double bits() const;
  /// Whether a Code can tell them apart, and a sum can hold an offset for each of their uses.
  bool can_be_tabulated() const;

 private:
  const ReducedProblem* reduced_;
  Length uses_ = 0;
  Length groups_ = 0;
  Sum total_ = 0;
  double all_subsets_ = 1;
  double all_bits_ = 0;
  std::size_t code_bits_ = 0;
  /// With repeats and no length: the subsets by their sum, with each weight rounded down to
  /// `unit_`.
  std::vector<double> by_sum_;
  Sum unit_ = 1;
};

}  // namespace sumforge::kernels
