#include "engine/planning/scoring.hpp"

#include "engine/planning/lists.hpp"
#include "engine/runtime/decimals.hpp"

namespace sumforge::engine {

Scoring::Scoring(const CheckedQuery& checked)
    : checked_(checked), objective_(checked.objective.value()) {
  const kernels::Column scores = checked.by_bit(objective_.scores);
  if (objective_.aim != Objective::Aim::around) {
    costs_ = {{scores, objective_.aim == Objective::Aim::maximize ? -1 : 1}};
    return;
  }
  constexpr int most_target_digits = 35;
  const mpz_class target = scaled(objective_.target);
  const mpz_class unit = scaled(checked.decimal(1));
  if (abs(target) >= unit * kernels::power_of_ten(most_target_digits))
    reject("with the list's decimals, the target of --around has more than {} digits",
           most_target_digits);
  last_below_ = units_around(target, checked.decimals).lo;
  const mpz_class below = target - kernels::to_big(last_below_) * unit;
  const mpz_class above = unit - below;
  fraction_ = std::min(below, above);
  const Sum more_above = below == 0 ? 2 : below < above ? 1 : 0;
  costs_ = {{scores, -2, 2 * last_below_ + (below > above ? 1 : 0)},
            {scores, 2, more_above - 2 * (last_below_ + 1)}};
}

kernels::PricedProblems Scoring::priced_problems(Run& run) const {
  kernels::PricedProblems problems;
  for (const kernels::LinearCost& cost : costs_) {
    const kernels::Sums side = &cost == costs_.data()
                                   ? kernels::Sums{kernels::any_sum.lo, last_below_}
                                   : kernels::Sums{last_below_ + 1, kernels::any_sum.hi};
    kernels::Problem problem = checked_.problem;
    problem.sums = problem.sums & (side - checked_.base_sum);
    problem.tighten();
    if (problem.hopeless()) continue;
    std::ranges::move(priced(problem, cost, costs_.size() == 1, run), std::back_inserter(problems));
  }
  return problems;
}

Decimal Scoring::score_of_cost(Sum cost) const {
  if (objective_.aim != Objective::Aim::around)
    return {cost * costs_[0].factor, objective_.scores.decimals};
  const mpz_class unit = scaled(checked_.decimal(1));
  const mpz_class distance =
      kernels::to_big(cost / 2) * unit + (cost % 2 == 0 ? fraction_ : mpz_class(unit - fraction_));
  return decimal_of(distance, std::max(checked_.decimals, objective_.target.decimals()));
}

Decimal Scoring::score_of(MaskView subset) const {
  return score_of_cost(costs_[costs_[0].column.sum_of(subset) > last_below_ ? 1 : 0].of(subset));
}

BestFirstRequest best_first_request(const CheckedQuery& checked, const kernels::ListSolver* solver,
                                    double wanted, Run& run) {
  const Scoring scoring(checked);
  return {scoring.priced_problems(run),
          {.solver = solver},
          solver_context(run),
          wanted,
          [scoring](Sum cost) { return scoring.score_of_cost(cost); }};
}

}  // namespace sumforge::engine
