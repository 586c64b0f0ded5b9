#include "kernels/lists/released/released_planner.hpp"

#include "kernels/lists/mitm/middle.hpp"
#include "kernels/lists/model/estimate.hpp"
#include "kernels/lists/tables/sum_index.hpp"
#include "kernels/lists/tree/depth_first.hpp"
#include "kernels/lists/tree/k_sum.hpp"
#include "kernels/reach.hpp"

namespace sumforge::kernels {
namespace released {
namespace {

// Every number in this file is part of what a seed means. The solvers' own files say what each was
// chosen for, and may have moved on since.

Floor blind_floor(const ReducedProblem& reduced, double memory) {
  return {reduced, 1 << 20, memory};
}

Floor guided_floor(const ReducedProblem& reduced, double memory) {
  return {reduced, 1 << 16, memory * 0.25};
}

SolverCost forecast_dfs(const ReducedProblem& reduced, const Matches& matches,
                        const SolverContext& context) {
  const Floor floor = blind_floor(reduced, context.memory);
  return {.bytes = floor.bytes(),
          .setup = floor.entries * 50,
          .search = floor.lookups(reduced) * 2 * 30 + matches.all,
          .blind = true};
}

SolverWork start_dfs(const ReducedPointer& reduced, const SolverCost& /*forecast*/,
                     const SolverContext& context) {
  return start_walk(reduced, blind_floor(*reduced, context.memory), Guide::bounds, context);
}

SolverCost forecast_table(const ReducedProblem& reduced, const Matches& matches,
                          const SolverContext& context) {
  const Floor floor = guided_floor(reduced, context.memory);
  const Cost reach = Reach::cost(reduced);
  const double lookups =
      std::min(matches.all * static_cast<double>(reduced.size()), floor.lookups(reduced));
  return {.bytes = floor.bytes() + reach.bytes,
          .setup = floor.entries * 50 + reach.steps,
          .search = lookups * 30 + matches.all};
}

SolverWork start_table(const ReducedPointer& reduced, const SolverCost& /*forecast*/,
                       const SolverContext& context) {
  return start_walk(reduced, guided_floor(*reduced, context.memory), Guide::reach, context);
}

Quarters quarters_of(const ReducedProblem& reduced, double memory) { return {reduced, memory, 20}; }

SolverCost forecast_mitm(const ReducedProblem& reduced, const Matches& matches,
                         const SolverContext& context) {
  const Quarters quarters = quarters_of(reduced, context.memory);
  if (quarters.too_long()) return impossible;
  return {.bytes = quarters.list_bytes() + quarters.job_bytes(),
          .setup = quarters.entries() * 15,
          .search = half_subsets(reduced, quarters) * (quarters.wide ? 12 : 6) + matches.all * 20};
}

SolverWork start_mitm(const ReducedPointer& reduced, const SolverCost& /*forecast*/,
                      const SolverContext& context) {
  return start_join(*reduced, quarters_of(*reduced, context.memory), JoinOrder::ascending, context);
}

constexpr double tuple_bytes = 32 + index_bytes_per_sum;

Length tuple_length(const ReducedProblem& reduced, double memory) {
  Length length = 0;
  while (length < std::min<Length>(reduced.length() / 2, 8) &&
         choices(reduced.uses(), length + 1) * tuple_bytes <= memory)
    ++length;
  return length;
}

SolverCost forecast_k_sum(const ReducedProblem& reduced, const Matches& matches,
                          const SolverContext& context) {
  if (!reduced.by_length || reduced.uses() > most_k_sum_uses) return impossible;
  const Length length = tuple_length(reduced, context.memory);
  const double tuples = choices(reduced.uses(), length);
  const Sum share =
      reduced.sums.lo / std::max<Length>(reduced.length(), 1) * (reduced.length() - length);
  const double lookups =
      estimate_subsets(reduced, reduced.items, {share, reduced.sums.hi}, reduced.length() - length);
  const double rejects = std::min(1e6, choices(reduced.length(), length));
  return {.bytes = tuples * tuple_bytes,
          .setup = tuples * 60,
          .search = lookups * (tuples > 1e5 ? 30 : 5) + matches.all * (10 + rejects),
          .blind = true};
}

SolverWork start_k_sum(const ReducedPointer& reduced, const SolverCost& /*forecast*/,
                       const SolverContext& context) {
  return start_with_tuples(reduced, tuple_length(*reduced, context.memory), context);
}

// Where two forecasts are equal, the earlier solver is taken.
const std::array<ListSolver, 4> solvers{{
    {.name = "dfs",
     .forecast = forecast_dfs,
     .start = start_dfs,
     .always_fits = true,
     .walks_heaviest_first = true},
    {.name = "table",
     .forecast = forecast_table,
     .start = start_table,
     .emits_steadily = true,
     .walks_heaviest_first = true},
    {.name = "mitm", .forecast = forecast_mitm, .start = start_mitm},
    {.name = "k-sum", .forecast = forecast_k_sum, .start = start_k_sum},
}};

Forecast choose(const ReducedProblem& reduced, const SolverContext& context) {
  const double matches =
      estimate_subsets(reduced, reduced.items, reduced.sums,
                       reduced.by_length ? std::optional(reduced.length()) : std::nullopt);
  std::vector<Forecast> forecasts;
  for (const ListSolver& solver : solvers) {
    Forecast forecast{
        &solver, solver.forecast(reduced, {matches, matches}, context), {matches, matches}};
    if (solver.always_fits || forecast.cost.bytes <= context.memory)
      forecasts.push_back(std::move(forecast));
  }
  return *std::ranges::min_element(forecasts, {}, [](const Forecast& forecast) {
    return std::min(forecast.steps(), forecast.steps(1e7) + (forecast.cost.blind ? 3e8 : 0));
  });
}

}  // namespace
}  // namespace released

ListPlanner released_planner(const Problem& problem, const SolverContext& context) {
  return {without_presolve(problem), released::choose, context};
}

TreeOrder released_tree_order(const Forecast& stage, const ReducedProblem& reduced, double memory) {
  const bool is_table = stage.solver->emits_steadily;
  return {(is_table ? released::guided_floor : released::blind_floor)(reduced, memory).items,
          is_table};
}

}  // namespace sumforge::kernels
