#include "kernels/lists/planner/list_planner.hpp"

#include "kernels/lists/planner/solvers.hpp"

namespace sumforge::kernels {
namespace {

// Adding up further stages would take long, and change no advice.
constexpr double most_counted_steps = 1e6 * astronomic_steps;

// Repeats can make very many stages. Beyond this number, each that is forecast stands for several.
constexpr Length most_forecast_stages = 1024;

// Builds a solver's tables on this thread. Returns false if the solver turns out to be unfit.
bool builds_tables(const Forecast& forecast, const ReducedPointer& reduced,
                   const SolverContext& context) {
  try {
    for (std::optional work = forecast.solver->start(reduced, forecast.cost, context); work;
         work = work->next_phase ? work->next_phase() : std::nullopt)
      build_now(work->tables);
  } catch (const std::range_error&) {
    return false;
  }
  return true;
}

}  // namespace

ListPlanner::ListPlanner(Presolved presolved, Chooser chooser, const SolverContext& context)
    : presolved_(std::move(presolved)), chooser_(std::move(chooser)), context_(context) {}

Lengths ListPlanner::stages() const {
  if (problem().hopeless()) return {};
  return by_length() ? presolved_.lengths : Lengths{0, 0};
}

ReducedPointer ListPlanner::reduced(Length length) {
  if (reduced_length_ == length) return reduced_;
  context_.supervisor.poll();
  if (context_.nearest != nullptr) {
    presolved_.problem.sums = problem().sums & context_.nearest->sums();
    stages_.clear();  // they were forecast for a wider window
  }
  std::optional<ReducedProblem> found;
  if (!by_length()) {
    found = reduce(problem(), std::nullopt);
  } else if (presolved_.sieve.allows(length)) {
    found = reduce(problem(), length);
  }
  reduced_ = found ? std::make_shared<const ReducedProblem>(std::move(*found)) : nullptr;
  reduced_length_ = length;
  return reduced_;
}

SolverContext ListPlanner::context_of(Length length) const {
  SolverContext context = context_;
  context.journal = context_.journal / ("stage" + std::to_string(length));
  return context;
}

Forecast ListPlanner::choose(const ReducedProblem& reduced, Length length) const {
  if (std::string name; context_.journal && context_of(length).journal.find("solver", name)) {
    for (const ListSolver* solver : list_solvers) {
      if (solver->name == name)
        return forecast_for(*solver, reduced, estimate_matches(reduced, context_), context_);
    }
    throw std::invalid_argument("the plan needs the kernel '" + name + "', which this build lacks");
  }
  return chooser_(reduced, context_);
}

// A search that is astronomic is not saved beyond the stages that any run could reach.
void ListPlanner::save_setup() {
  double steps = 0;
  for (Length length = stages().lo; length <= stages().hi && steps < most_counted_steps; ++length) {
    const std::optional<Forecast> forecast = stage(length);
    if (!forecast) continue;
    steps += forecast->steps();
    const SolverContext context = context_of(length);
    if (forecast->solver->saves_setup && !builds_tables(*forecast, reduced(length), context))
      continue;
    context.journal.record("solver", forecast->solver->name);
  }
}

std::optional<Forecast> ListPlanner::stage(Length length) {
  if (const auto known = stages_.find(length); known != stages_.end()) return known->second;
  const ReducedPointer found = reduced(length);
  std::optional<Forecast> forecast = found ? std::optional(choose(*found, length)) : std::nullopt;
  stages_.emplace(length, forecast);
  return forecast;
}

ListingCost ListPlanner::cost(double wanted, double enough_steps) {
  ListingCost all;
  double most_steps = -1;
  const Lengths lengths = stages();
  const Length stride = problem().repeats ? lengths.size() / most_forecast_stages + 1 : 1;
  Length length = lengths.lo;
  for (; length <= lengths.hi; length += stride) {
    if (all.steps > std::min(enough_steps, most_counted_steps) || all.matches > wanted) break;
    const std::optional<Forecast> next = stage(length);
    if (!next) continue;
    const double steps = next->steps(wanted - all.matches) + next->planning_steps;
    if (!(steps <= most_steps))
      std::tie(all.solver, all.heaviest_stage) = std::pair(next->solver, length);
    most_steps = std::max(most_steps, steps);
    all.bytes = std::max(all.bytes, next->cost.bytes);
    const double stages = next->matches.all > wanted ? 1 : static_cast<double>(stride);
    all.steps += stages * steps;
    all.planning_steps += stages * next->planning_steps;
    all.matches += stages * next->matches.all;
    all.decisions.append(next->solver->name).append(' ' + next->cost.layout + "; ");
  }
  if (by_length()) all.decisions += "by length ";
  if (stride > 1 || length <= lengths.hi) all.decisions += std::to_string(context_.memory);
  return all;
}

void ListPlanner::plan_again_within(double memory) {
  context_.memory = memory;
  stages_.clear();
}

}  // namespace sumforge::kernels
