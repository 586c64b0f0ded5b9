#include "kernels/lists/planner/sweep.hpp"

#include "kernels/lists/model/greedy.hpp"
#include "kernels/lists/planner/rivals.hpp"

namespace sumforge::kernels {
namespace {

// Two stages may run together if their tables take no more than this. Otherwise threads idle while
// the last jobs of the first end, which is short against building tables of that size.
constexpr double most_overlapping_bytes = 4e6;

// Reducing a stage's problem takes these steps.
constexpr double reducing_steps = 1e4;
constexpr double reducing_steps_per_item = 200;
// Planning is announced by an idle job whenever it has come to this many steps.
constexpr double least_announced_steps = 1e5;

// A favourite that is sure to give a match or to end within this many steps is not raced.
constexpr double unnoticed_delay = 3e7;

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
  const SolverContext context = planner_.context_of(left_.lo);
  const ReducedPointer reduced = planner_.reduced(left_.lo);
  if (const auto window = context.window_for(*reduced)) offer_greedy_subsets(*reduced, *window);
  Entrant favourite = entrant_for(upcoming(), reduced, context);
  const bool is_safe = !upcoming().cost.blind &&
                       (is_steady(upcoming(), *reduced) ? upcoming().cost.setup
                                                        : upcoming().steps()) < unnoticed_delay;
  const auto rivals = [this, forecast = upcoming(), reduced, length = left_.lo] {
    if (backing_ == Backing::hedged) return rivals_of(forecast, reduced, planner_, length);
    return backing_ == Backing::none
               ? std::vector<Entrant>()
               : other_solvers(forecast, reduced, planner_.context_of(length));
  };
  return {std::move(favourite),
          rivals,
          {.words = reduced->words(),
           .memory = race_memory_factor * context.memory,
           .wanted = context.deciding_matches,
           .is_hedged = silent_steps || (backing_ == Backing::hedged && !is_safe),
           .silent_steps = silent_steps,
           .free_memory = context.supervisor.memory(),
           .observer = observer_,
           // A stage may be searched in silence several times, each time with more steps.
           .journal =
               context.journal / ("race" + std::to_string(std::ilogb(silent_steps.value_or(1))))}};
}

}  // namespace sumforge::kernels
