// From a query's objective to the costs that a best-first listing minimises, and back.
#pragma once

#include "engine/execution/best/best_first.hpp"
#include "engine/planning/checked_query.hpp"

namespace sumforge::engine {

/// The query has an objective, and has to last as long as this does.
class Scoring {
 public:
  explicit Scoring(const CheckedQuery& checked);

  /// Returns the problem with its cost. For `around` there are two, one on each side of the target.
  kernels::PricedProblems priced_problems(Run& run) const;

  /// For `around`, a score is the sum's distance from the target.
  Decimal score_of_cost(Sum cost) const;
  Decimal score_of(MaskView subset) const;

 private:
  const CheckedQuery& checked_;
  const Objective& objective_;
  /// For `around`, there is a cost for the sums up to `last_below_` and one for the others. A cost
  /// is twice the whole units of distance, and one more on the side whose fraction is larger.
  std::vector<kernels::LinearCost> costs_;
  Sum last_below_ = kernels::beyond_any_sum;
  /// This is the smaller of the two fractions, in the finest units.
  mpz_class fraction_;
};

/// Returns what plan_best_first() needs for the first `wanted` subsets.
BestFirstRequest best_first_request(const CheckedQuery& checked, const kernels::ListSolver* solver,
                                    double wanted, Run& run);

}  // namespace sumforge::engine
