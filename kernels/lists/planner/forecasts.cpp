#include "kernels/lists/planner/forecasts.hpp"

#include "kernels/lists/model/column_estimate.hpp"
#include "kernels/lists/model/constraints.hpp"
#include "kernels/lists/model/estimate.hpp"
#include "kernels/lists/planner/solvers.hpp"

namespace sumforge::kernels {
namespace {

using Niche = ListSolver::Niche;

// A blind search may find its first matches much later than forecast. Where only those are wanted,
// it is charged these steps for that risk, and in the price of a vast family this factor.
constexpr double blind_risk_steps = 3e8;
constexpr double blind_risk_factor = 1.5;

// Checking a subset against the further sums takes this long for each of its members.
constexpr double filter_steps = 2.5;

// Forecasting takes this long for each item. The solvers for hard problems add a millisecond, which
// a search of fewer than `trivial_steps` does not repay.
constexpr double planning_steps_per_item = 5000;
constexpr double hard_planning_steps = 1e6;
constexpr double trivial_steps = 2e6;
// A search of more steps than this repays the forecast of every solver.
constexpr double long_steps = 1e9;

// For a vast family, a steady solver is taken over any quicker start if it is set up within this.
constexpr double most_steps_for_certainty = 3e7;

// A walk that takes the heaviest items first begins where further sums are least likely to be met.
constexpr double lopsided_risk_factor = 100;

double risk_in_vast_family(const Forecast& forecast, const ReducedProblem& reduced) {
  const ListSolver& solver = *forecast.solver;
  if (is_steady(forecast, reduced)) return 1;
  // An estimate that has stopped growing says nothing of the time for one match.
  if ((solver.walks_heaviest_first || solver.needs_length) &&
      forecast.cost.search >= greatest_estimate)
    return HUGE_VAL;
  if (solver.walks_heaviest_first && !reduced.also.empty()) return lopsided_risk_factor;
  return forecast.cost.blind ? blind_risk_factor : 1;
}

// Adds the forecasts of the solvers of one niche, as far as they can take the problem.
void add_forecasts(std::vector<Forecast>& forecasts, Niche niche, const ReducedProblem& reduced,
                   const Matches& matches, const SolverContext& context) {
  if (niche == Niche::hard_with_further_sums && reduced.also.empty()) return;
  if (niche == Niche::with_categories &&
      (reduced.also.size() < 2 || categories_of(ConstraintSystem(reduced)).size() < 2))
    return;
  for (const ListSolver* solver : list_solvers) {
    if (solver->niche != niche || (solver->needs_length && !reduced.by_length) ||
        (context.nearest != nullptr && !solver->narrows))
      continue;
    Forecast forecast = forecast_for(*solver, reduced, matches, context);
    if (solver->always_fits || forecast.cost.bytes <= context.memory)
      forecasts.push_back(std::move(forecast));
  }
}

template <class Price>
const Forecast& cheapest(const std::vector<Forecast>& forecasts, Price price) {
  return *std::ranges::min_element(forecasts, {}, price);
}

Forecast best_for_vast_family(std::vector<Forecast> forecasts, const ReducedProblem& reduced,
                              const SolverContext& context) {
  // A family that was estimated to be vast may be empty, which only a table finds out soon.
  for (const Forecast& forecast : forecasts) {
    if (is_steady(forecast, reduced) && forecast.cost.setup < most_steps_for_certainty)
      return forecast;
  }
  const Matches matches = forecasts.front().matches;
  add_forecasts(forecasts, Niche::vast_family, reduced, matches, context);
  return cheapest(forecasts, [&](const Forecast& forecast) {
    return forecast.cost.price_of_vast_family(matches.all, context.deciding_matches) *
           risk_in_vast_family(forecast, reduced);
  });
}

}  // namespace

Matches estimate_matches(const ReducedProblem& reduced, const SolverContext& context) {
  // A window soon narrows to about one sum.
  if (const auto window = context.window_for(reduced); window || reduced.also.empty()) {
    const Sum pivot = window ? std::max(window->pivot(), reduced.sums.lo) : 0;
    const double matches =
        estimate_subsets(reduced, reduced.items, window ? Sums{pivot, pivot} : reduced.sums,
                         reduced.by_length ? std::optional(reduced.length()) : std::nullopt);
    return {matches, matches};
  }
  std::vector<ItemColumn> own = packed_columns(reduced);
  if (own.empty()) own.push_back(own_column(reduced));
  const double log_unfiltered = estimate_log_subsets(reduced, std::move(own));
  const double unfiltered = std::min(greatest_estimate, std::exp(log_unfiltered));
  if (!reduced.needs_filter() || unfiltered == 0) return {unfiltered, unfiltered};
  const double log_share = estimate_log_subsets(reduced, columns_of(reduced)) - log_unfiltered;
  return {unfiltered * std::exp(std::min(log_share, 0.0)), unfiltered};
}

Forecast forecast_for(const ListSolver& solver, const ReducedProblem& reduced,
                      const Matches& matches, const SolverContext& context) {
  context.supervisor.poll();  // forecasting a long list takes tenths of a second in all
  SolverCost cost = solver.forecast(reduced, matches, context);
  if (reduced.needs_filter() && !solver.meets_further_sums) {
    const Length members = reduced.by_length ? reduced.length() : reduced.size() / 2;
    const double each = filter_steps * static_cast<double>(members + 1);
    cost.search += matches.unfiltered * each;
    cost.early_search += cost.early_matches * each;
    if (matches.unfiltered > 0) cost.early_matches *= matches.all / matches.unfiltered;
  }
  return {&solver, std::move(cost), matches};
}

std::vector<Forecast> all_forecasts(const ReducedProblem& reduced, const Matches& matches,
                                    const SolverContext& context) {
  std::vector<Forecast> forecasts;
  for (const Niche niche : {Niche::any, Niche::hard_with_further_sums, Niche::hard,
                            Niche::vast_family, Niche::with_categories})
    add_forecasts(forecasts, niche, reduced, matches, context);
  return forecasts;
}

Forecast best_forecast(const ReducedProblem& reduced, const SolverContext& context) {
  const Matches matches = estimate_matches(reduced, context);
  // The first subset at a window's target ends the search.
  const double wanted = context.nearest != nullptr ? 1 : context.deciding_matches;
  const auto time_to_wanted = [wanted](const Forecast& forecast) {
    const double risk = forecast.cost.blind ? blind_risk_steps : 0;
    return std::min(forecast.steps(), forecast.steps(wanted) + risk);
  };
  std::vector<Forecast> forecasts;
  for (const Niche niche : {Niche::any, Niche::with_categories})
    add_forecasts(forecasts, niche, reduced, matches, context);
  Forecast best = cheapest(forecasts, time_to_wanted);
  double planning_steps = planning_steps_per_item * static_cast<double>(reduced.size());
  if (context.nearest == nullptr && time_to_wanted(best) >= trivial_steps) {
    for (const Niche niche : {Niche::hard_with_further_sums, Niche::hard})
      add_forecasts(forecasts, niche, reduced, matches, context);
    best = cheapest(forecasts, time_to_wanted);
    if (matches.all > wanted || best.steps() >= astronomic_steps) {
      best = best_for_vast_family(std::move(forecasts), reduced, context);
    } else if (best.steps() > long_steps &&
               std::ranges::count(forecasts, &meet_in_the_middle, &Forecast::solver) == 0) {
      // Where the quarters of the whole list do not fit the budget, those of a core may.
      add_forecasts(forecasts, Niche::vast_family, reduced, matches, context);
      best = cheapest(forecasts, time_to_wanted);
    }
    planning_steps += hard_planning_steps;
  }
  best.planning_steps = planning_steps;
  return best;
}

Forecast quick_forecast(const ReducedProblem& reduced, const SolverContext& context) {
  if (reduced.by_length) {
    Forecast unseen{&k_sum, worst_case_of_k_sum(reduced, context.deciding_matches, context.memory)};
    const double planning_steps = planning_steps_per_item * static_cast<double>(reduced.size());
    if (unseen.steps() <= std::max(trivial_steps, planning_steps)) return unseen;
  }
  return best_forecast(reduced, context);
}

double price_of(const Forecast& forecast, const SolverContext& context) {
  if (context.nearest != nullptr) return forecast.steps(1);
  if (forecast.matches.all <= context.deciding_matches) return forecast.steps();
  return forecast.cost.price_of_vast_family(forecast.matches.all, context.deciding_matches);
}

bool is_steady(const Forecast& forecast, const ReducedProblem& reduced) {
  return forecast.solver->emits_steadily && !reduced.needs_filter();
}

}  // namespace sumforge::kernels
