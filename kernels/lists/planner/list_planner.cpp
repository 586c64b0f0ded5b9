#include "kernels/lists/planner/list_planner.hpp"

namespace sumforge::kernels {
namespace {

// Adding up further stages would take long, and change no advice.
constexpr double most_counted_steps = 1e6 * astronomic_steps;

// Repeats can make very many stages. Beyond this number, each that is forecast stands for several.
constexpr Length most_forecast_stages = 1024;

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

std::optional<Forecast> ListPlanner::stage(Length length) {
  if (const auto known = stages_.find(length); known != stages_.end()) return known->second;
  const ReducedPointer found = reduced(length);
  std::optional<Forecast> forecast =
      found ? std::optional(chooser_(*found, context_)) : std::nullopt;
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
    if (!(steps <= most_steps)) all.solver = next->solver;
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
