// Finds the subsets at given ranks of the released planner's listing from tables of counts, stage
// by stage.
//
// The ranks are the listing's, except that a stage of `mitm` or `k-sum` goes by that of
// `dfs`.
#pragma once

#include "kernels/lists/released/released_planner.hpp"

namespace sumforge::kernels {

struct UnrankingCost {
  Cost cost;
  /// Whether every stage keeps its own order.
  bool as_listed = true;
};

UnrankingCost unranking_cost(ListPlanner& planner);

class ListUnranker {
 public:
  /// Counts the stages' subsets.
  explicit ListUnranker(ListPlanner& planner);

  /// Returns the subsets in the order of the ranks given, each of which is below the number of
  /// subsets.
  std::vector<Mask> unrank(const std::vector<mpz_class>& ranks) const;

 private:
  ListPlanner& planner_;
  std::vector<std::pair<Length, mpz_class>> stage_sizes_;
};

}  // namespace sumforge::kernels
