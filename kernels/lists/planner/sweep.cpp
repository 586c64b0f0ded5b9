#include "kernels/lists/planner/sweep.hpp"

#include "kernels/lists/model/greedy.hpp"
#include "kernels/lists/planner/solvers.hpp"

namespace sumforge::kernels {
namespace {

// Two stages may run together if their tables take no more than this. Otherwise threads idle while
// the last jobs of the first end, which is short against building tables of that size.
constexpr double most_overlapping_bytes = 4e6;

// Reducing a stage's problem takes these steps. Planning is announced once it comes to the third.
constexpr double reducing_steps = 1e4;
constexpr double reducing_steps_per_item = 200;
constexpr double least_announced_steps = 1e5;

// A favourite that is sure to give a match or to end within this many steps is not raced.
constexpr double unnoticed_delay = 3e7;

// The likeliest rivals do one step for this many of the favourite's, and each of the others half as
// much as the one before.
constexpr double first_handicap = 32;
constexpr double guided_scout_handicap = 2;
// With further sums, the time to the first matches of a vast family is little more than a guess.
constexpr double further_sums_handicap_share = 0.125;

// A race's tables may take this many times the budget of one solver, of which the rival that goes
// by length gets a share.
constexpr double race_memory_factor = 1.5;
constexpr double by_length_memory_share = 0.125;

Entrant entrant_for(Forecast forecast, const ReducedPointer& reduced,
                    const SolverContext& context) {
  const bool is_vast = forecast.matches.all > context.deciding_matches;
  const double price =
      is_vast && is_steady(forecast, *reduced) ? forecast.steps(1) : price_of(forecast, context);
  const bool is_reliable = !forecast.cost.blind && !reduced->needs_filter();
  JobStream jobs = solver_jobs(forecast, reduced, context);
  return {std::move(forecast), price, std::move(jobs), first_handicap, is_reliable};
}

// A scout that has a forecast is guided by the endings of prices, on which other solvers stall.
Entrant scout(const ReducedPointer& reduced, const Matches& matches, const SolverContext& context) {
  Entrant entrant =
      entrant_for(forecast_for(scouting_walk, *reduced, matches, context), reduced, context);
  entrant.price = HUGE_VAL;
  entrant.handicap =
      std::isfinite(entrant.forecast.cost.search) ? guided_scout_handicap : first_handicap;
  return entrant;
}

// Going length by length finds a short match that is rare among all the subsets, and it passes over
// the lengths that presolve has ruled out.
Entrant by_length_rival(Presolved presolved, SolverContext context) {
  presolved.problem.by_length = true;
  context.memory *= by_length_memory_share;
  const auto sweep =
      std::make_shared<Sweep>(ListPlanner(std::move(presolved), quick_forecast, context),
                              Backing::on_failure, SearchObserver{});
  return {.forecast = {&k_sum, {.bytes = context.memory}},
          .jobs = [sweep] { return sweep->next_job(); },
          .handicap = first_handicap};
}

// Packing hides the endings of the query's own sum, and multiplies the size of its table. Where the
// further sums are loose, a walk by that sum alone soon meets them by chance.
void add_unpacked_rivals(std::vector<Entrant>& rivals, const Problem& unpacked,
                         std::optional<Length> length, const SolverContext& context) {
  std::optional<ReducedProblem> found = reduce(unpacked, length);
  if (!found) return;
  const auto reduced = std::make_shared<const ReducedProblem>(std::move(*found));
  const Matches matches = estimate_matches(*reduced, context);
  Entrant guided = scout(reduced, matches, context);
  if (!std::isfinite(guided.forecast.cost.search))
    guided = entrant_for(forecast_for(table_walk, *reduced, matches, context), reduced, context);
  guided.price = HUGE_VAL;
  guided.handicap = first_handicap;
  if (guided.forecast.cost.bytes <= context.memory) rivals.push_back(std::move(guided));
}

std::vector<Entrant> rivals_of(const Forecast& favourite, const ReducedPointer& reduced,
                               const ListPlanner& planner, Length length, Backing backing) {
  const SolverContext& context = planner.context();
  const Matches matches = estimate_matches(*reduced, context);
  std::vector<Entrant> rivals;
  if (backing == Backing::hedged) {
    rivals.push_back(scout(reduced, matches, context));
    if (!planner.by_length()) rivals.push_back(by_length_rival(planner.presolved(), context));
    if (const std::optional<Problem>& unpacked = planner.presolved().unpacked)
      add_unpacked_rivals(rivals, *unpacked,
                          planner.by_length() ? std::optional(length) : std::nullopt, context);
  }
  const auto lucky = std::ssize(rivals);
  for (Forecast& forecast : all_forecasts(*reduced, matches, context)) {
    if (forecast.solver->name != favourite.solver->name)
      rivals.push_back(entrant_for(std::move(forecast), reduced, context));
  }
  // A walk that knows the reachable sums has luck as often as the scout, even behind a filter.
  const std::span priced = std::span(rivals).subspan(lucky);
  std::ranges::stable_sort(priced, {}, &Entrant::price);
  for (double handicap = first_handicap; Entrant & rival : priced)
    rival.handicap = rival.forecast.solver->emits_steadily ? first_handicap : handicap *= 2;
  if (!reduced->also.empty() && matches.all > context.deciding_matches) {
    for (Entrant& rival : rivals)
      rival.handicap = std::max(1.0, rival.handicap * further_sums_handicap_share);
  }
  return rivals;
}

// What is free varies a little from run to run, and the power of two below it seldom does.
double race_memory(const SolverContext& context) {
  return std::min(race_memory_factor * context.memory,
                  std::exp2(std::floor(std::log2(context.supervisor.memory() + 1))));
}

}  // namespace

Sweep::Sweep(ListPlanner planner, Backing backing, SearchObserver observer, double all_steps)
    : planner_(std::move(planner)),
      backing_(backing),
      observer_(std::move(observer)),
      all_steps_(all_steps),
      left_(planner_.stages()) {}

NextJob Sweep::next_job() {
  while (true) {
    if (std::optional<NextJob> next = next_before_stage()) return std::move(*next);
    begin_upcoming();
  }
}

std::optional<NextJob> Sweep::next_before_stage() {
  if (race_) {
    NextJob next = race_->next_job();
    if (Job* const job = std::get_if<Job>(&next)) job->share *= share_;
    if (!is_all_given(next)) return next;
    spent_ += std::max(stage_steps_, race_->spent());
    race_.reset();
  }
  while (!upcoming_ && unannounced_steps_ < least_announced_steps) {
    // A window that has become empty leaves no stage at all.
    if (left_.empty() || planner_.stages().empty()) return NoJob::all_given;
    if (observer_.on_length && planner_.by_length()) observer_.on_length(left_.lo);
    upcoming_ = planner_.stage(left_.lo);
    if (!upcoming_) ++left_.lo;
    const double steps = reducing_steps + (upcoming_ ? upcoming_->planning_steps : 0) +
                         reducing_steps_per_item * static_cast<double>(planner_.problem().size());
    spent_ += steps;
    unannounced_steps_ += steps;
  }
  if (unannounced_steps_ >= least_announced_steps)
    return idle_job(std::exchange(unannounced_steps_, 0));
  // Waiting also lets all the earlier output through before a stage that does not fit is refused.
  const double most = std::min(most_overlapping_bytes, planner_.context().supervisor.memory());
  if (held_bytes_ && *held_bytes_ + upcoming().cost.bytes > most) {
    held_bytes_.reset();
    return NoJob::until_all_are_delivered;
  }
  return std::nullopt;
}

void Sweep::require_first_tables() {
  for (; !left_.empty(); ++left_.lo) {
    if (const std::optional<Forecast> stage = planner_.stage(left_.lo))
      return require_tables(*stage);
    if (planner_.stages().empty()) return;
  }
}

void Sweep::require_tables(const Forecast& stage) const {
  const bool has_smaller = backing_ == Backing::none && !stage.solver->always_fits;
  planner_.context().supervisor.require(stage.cost.bytes,
                                        "the tables of '" + std::string(stage.solver->name) +
                                            (has_smaller ? "'; 'dfs' needs the least" : "'"));
}

void Sweep::begin_upcoming() {
  const Forecast& stage = upcoming();
  require_tables(stage);
  held_bytes_ = stage.cost.bytes;
  stage_steps_ = stage.steps(planner_.context().deciding_matches);
  share_ = planner_.stages().single() ? 1 : all_steps_ > 0 ? stage.steps() / all_steps_ : 0;
  race_.emplace(race_for_upcoming(std::nullopt));
  upcoming_.reset();
  ++left_.lo;
}

Race Sweep::race_for_upcoming(std::optional<double> silent_steps) {
  const SolverContext& context = planner_.context();
  const ReducedPointer reduced = planner_.reduced(left_.lo);
  if (const auto window = context.window_for(*reduced)) offer_greedy_subsets(*reduced, *window);
  Entrant favourite = entrant_for(upcoming(), reduced, context);
  const bool is_safe = !upcoming().cost.blind &&
                       (is_steady(upcoming(), *reduced) ? upcoming().cost.setup
                                                        : upcoming().steps()) < unnoticed_delay;
  const auto rivals = [this, forecast = upcoming(), reduced, length = left_.lo] {
    return backing_ == Backing::none ? std::vector<Entrant>()
                                     : rivals_of(forecast, reduced, planner_, length, backing_);
  };
  return {std::move(favourite),
          rivals,
          {.words = reduced->words(),
           .memory = race_memory(context),
           .wanted = context.deciding_matches,
           .is_hedged = silent_steps || (backing_ == Backing::hedged && !is_safe),
           .silent_steps = silent_steps,
           .on_solver = observer_.on_solver}};
}

}  // namespace sumforge::kernels
