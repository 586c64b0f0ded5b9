// Guides a walk through prices, where a table of all the sums would be too large.
//
// For each number of the lightest items, each length and each ending, it has the least and the
// greatest sum. Prices have few endings, so the bounds of all the sums together say little, while
// nearly every sum that has the right ending and lies between these two can be made. Cost: 800
// bytes for each item and length.
#pragma once

#include "kernels/build_steps.hpp"
#include "kernels/lists/model/endings.hpp"
#include "kernels/lists/model/reduced_problem.hpp"

namespace sumforge::kernels {

class EndingTable {
 public:
  /// The cost is infinite if the table would not help, or cannot hold the problem's sums.
  static Cost cost(const ReducedProblem& reduced);

  /// The problem has to last until the table is built.
  explicit EndingTable(const ReducedProblem& reduced)
      : reduced_(reduced), lengths_(static_cast<std::size_t>(reduced.length()) + 1) {}
  BuildSteps build_steps(Supervisor& supervisor);

  /// Returns false only if no subset of the lightest `items` has this length and one of the sums.
  bool may_reach(Sums sums, Length length, Length items) const {
    const Extremes* const extremes =
        row(static_cast<std::size_t>(items), static_cast<std::size_t>(length));
    for (auto sum = static_cast<std::int32_t>(std::max<Sum>(sums.lo, 0)); sum <= sums.hi; ++sum) {
      if (extremes[static_cast<std::size_t>(sum) % endings].contains(sum)) return true;
    }
    return false;
  }

 private:
  /// Sums above the problem's greatest are stored as one more than that.
  using Extremes = Interval<std::int32_t>;

  Extremes* row(std::size_t items, std::size_t length) const {
    return &table_[(items * lengths_ + length) * endings];
  }
  void build(Supervisor& supervisor);
  void add_bundle(std::size_t items, Sum weight, std::size_t uses);

  const ReducedProblem& reduced_;
  std::size_t lengths_;
  TableArray<Extremes> table_;
};

}  // namespace sumforge::kernels
