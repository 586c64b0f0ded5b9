#include "kernels/lists/planner/rivals.hpp"

#include "kernels/lists/planner/solvers.hpp"
#include "kernels/lists/planner/sweep.hpp"

namespace sumforge::kernels {
namespace {

// The likeliest rivals do one step for so many of the favourite's, and each of the others half as
// much as the one before. The number depends on how far the favourite can be trusted: a forecast of
// more than `hopeless_steps` to the first match leaves little to lose, and with further sums, the
// time to the first matches of a vast family is hardly more than a guess.
constexpr double usual_handicap = 128;
constexpr double hopeless_handicap = 32;
constexpr double hopeless_steps = 3e10;
constexpr double guessing_handicap = 4;
// A scout that is guided by the endings of prices seldom fails where other solvers stall.
constexpr double guided_scout_handicap = 2;

// The rival that goes by length has this share of the memory.
constexpr double by_length_memory_share = 0.125;

double handicap_against(const Forecast& favourite, const ReducedProblem& reduced,
                        const SolverContext& context) {
  if (!reduced.also.empty() && favourite.matches.all > context.deciding_matches)
    return guessing_handicap;
  return favourite.steps(1) > hopeless_steps ? hopeless_handicap : usual_handicap;
}

// Returns an entrant whose turns depend on its handicap alone, since its forecast means little.
Entrant lucky_entrant(const ListSolver& solver, const ReducedPointer& reduced,
                      const SolverContext& context) {
  Entrant entrant =
      entrant_for(forecast_for(solver, *reduced, estimate_matches(*reduced, context), context),
                  reduced, context);
  entrant.price = HUGE_VAL;
  return entrant;
}

// Only a scout that has a guide has a forecast.
bool is_guided(const Entrant& scout) { return std::isfinite(scout.forecast.cost.search); }

// Going length by length finds a short match that is rare among all the subsets, and it passes over
// the lengths that presolve has ruled out.
Entrant by_length_rival(Presolved presolved, SolverContext context) {
  presolved.problem.by_length = true;
  context.memory *= by_length_memory_share;
  context.looks_ahead = false;  // this sweep could not leave out what a failed solver has written
  context.journal = {};
  const auto sweep =
      std::make_shared<Sweep>(ListPlanner(std::move(presolved), quick_forecast, context),
                              Backing::on_failure, SearchObserver{});
  return {.forecast = {&k_sum, {.bytes = context.memory, .search = HUGE_VAL}},
          .jobs = [sweep] { return sweep->next_job(); }};
}

// Packing hides the endings of the query's own sum, and multiplies the size of its table. Where the
// further sums are loose, a walk by that sum alone soon meets them by chance.
std::optional<Entrant> unpacked_rival(const ListPlanner& planner, Length length) {
  const std::optional<Problem>& unpacked = planner.presolved().unpacked;
  if (!unpacked) return std::nullopt;
  auto found = reduce(*unpacked, planner.by_length() ? std::optional(length) : std::nullopt);
  if (!found) return std::nullopt;
  const auto reduced = std::make_shared<const ReducedProblem>(std::move(*found));
  Entrant rival = lucky_entrant(scouting_walk, reduced, planner.context());
  if (!is_guided(rival)) rival = lucky_entrant(table_walk, reduced, planner.context());
  if (rival.forecast.cost.bytes > planner.context().memory) return std::nullopt;
  return rival;
}

}  // namespace

Entrant entrant_for(Forecast forecast, const ReducedPointer& reduced,
                    const SolverContext& context) {
  const bool is_vast = forecast.matches.all > context.deciding_matches;
  const double price =
      is_vast && is_steady(forecast, *reduced) ? forecast.steps(1) : price_of(forecast, context);
  const bool is_reliable = !forecast.cost.blind && !reduced->needs_filter();
  JobStream jobs = solver_jobs(forecast, reduced, context);
  return {.forecast = std::move(forecast),
          .price = price,
          .jobs = std::move(jobs),
          .is_reliable = is_reliable};
}

std::vector<Entrant> other_solvers(const Forecast& favourite, const ReducedPointer& reduced,
                                   const SolverContext& context) {
  std::vector<Entrant> others;
  for (Forecast& forecast : all_forecasts(*reduced, estimate_matches(*reduced, context), context)) {
    if (forecast.solver->name != favourite.solver->name)
      others.push_back(entrant_for(std::move(forecast), reduced, context));
  }
  std::ranges::stable_sort(others, {}, &Entrant::price);
  return others;
}

std::vector<Entrant> rivals_of(const Forecast& favourite, const ReducedPointer& reduced,
                               const ListPlanner& planner, Length length) {
  const SolverContext context = planner.context_of(length);
  const double least = handicap_against(favourite, *reduced, context);
  std::vector rivals{lucky_entrant(scouting_walk, reduced, context)};
  if (!planner.by_length()) rivals.push_back(by_length_rival(planner.presolved(), context));
  if (std::optional<Entrant> rival = unpacked_rival(planner, length))
    rivals.push_back(std::move(*rival));
  for (Entrant& rival : rivals) rival.handicap = least;
  if (is_guided(rivals[0])) rivals[0].handicap = guided_scout_handicap;

  for (double handicap = least; Entrant & other : other_solvers(favourite, reduced, context)) {
    // A walk that knows the reachable sums has luck as often as the scout, even behind a filter.
    other.handicap = other.forecast.solver->emits_steadily ? least : handicap *= 2;
    rivals.push_back(std::move(other));
  }
  return rivals;
}

}  // namespace sumforge::kernels
