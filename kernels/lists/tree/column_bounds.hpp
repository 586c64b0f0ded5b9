// Prunes a tree by the further sums: a branch goes if its items cannot make up what one still
// lacks.
#pragma once

#include "kernels/lists/model/reduced_problem.hpp"

namespace sumforge::kernels {

class ColumnBounds {
 public:
  explicit ColumnBounds(const ReducedProblem& reduced);

  /// Whether the subset so far could still meet them all, with `length` more uses of the lightest
  /// `items`. The length counts only if the problem has one.
  bool allow(MaskView chosen, Length items, Length length) const;

 private:
  /// Of some items.
  struct Extremes {
    /// The sums of the negative ones and of the positive ones.
    Sums sums{0, 0};
    Sums weights{0, 0};
  };

  const ReducedProblem& reduced_;
  /// For each column, by the number of the lightest items.
  std::vector<std::vector<Extremes>> extremes_;
};

}  // namespace sumforge::kernels
