#include "kernels/lists/list_planner.hpp"

#include "kernels/lists/depth_first.hpp"
#include "kernels/lists/estimate.hpp"
#include "kernels/lists/k_sum.hpp"
#include "kernels/lists/middle.hpp"

namespace sumforge::kernels {
namespace {

// A blind search that is not seen through is charged for the risk that its first matches are far
// off.
constexpr double blind_risk_steps = 3e8;

// Adding up further stages would take long, and change no advice.
constexpr double most_counted_steps = 1e6 * astronomic_steps;

// Repeats can make very many stages. Beyond this number, each that is forecast stands for several.
constexpr Length most_forecast_stages = 1024;

// Keeps an estimate of no matches from being divided by.
constexpr double least_matches = 1e-9;

double price(const Stage& stage, double wanted) {
  const double risk = stage.cost.blind ? blind_risk_steps : 0;
  return std::min(stage.steps(HUGE_VAL), stage.steps(wanted) + risk);
}

}  // namespace

double Stage::steps(double wanted) const {
  return cost.setup + cost.search * std::min(1.0, wanted / std::max(matches, least_matches));
}

ListPlanner::ListPlanner(const Problem& problem, const ListSolver* solver,
                         const SolverContext& context)
    : problem_(problem),
      solver_(solver),
      context_(context),
      by_length_(problem.by_length || (solver != nullptr && solver->needs_length)),
      lengths_(problem.hopeless() ? Lengths{}
               : by_length_       ? problem.lengths
                                  : Lengths{0, 0}) {}

std::shared_ptr<const ReducedProblem> ListPlanner::reduced(Length length) {
  assert(lengths_.contains(length));
  if (reduced_length_ == length) return reduced_;
  context_.supervisor.poll();
  auto found = reduce(problem_, by_length_ ? std::optional(length) : std::nullopt);
  reduced_ = found ? std::make_shared<const ReducedProblem>(std::move(*found)) : nullptr;
  reduced_length_ = length;
  return reduced_;
}

const std::optional<Stage>& ListPlanner::stage(Length length) {
  if (const auto known = stages_.find(length); known != stages_.end()) return known->second;
  const auto found = reduced(length);
  return stages_[length] = found ? std::optional(choose(*found)) : std::nullopt;
}

Stage ListPlanner::choose(const ReducedProblem& reduced) const {
  // A window soon narrows to about one sum, and the first subset at the target ends the search.
  const auto window = context_.window_for(reduced);
  const Sum pivot = window ? std::max(window->pivot(), reduced.sums.lo) : 0;
  const double wanted = window ? 1 : context_.deciding_matches;
  const double matches =
      estimate_subsets(reduced, reduced.items, window ? Sums{pivot, pivot} : reduced.sums,
                       by_length_ ? std::optional(reduced.length()) : std::nullopt);
  const auto with = [&](const ListSolver* solver) {
    return Stage{solver, solver->forecast(reduced, matches, context_.memory), matches};
  };
  if (solver_ != nullptr) return with(solver_);
  Stage best = with(&depth_first);
  for (const ListSolver* solver : {&table_walk, &meet_in_the_middle, &k_sum}) {
    if (solver->needs_length && !by_length_) continue;
    const Stage other = with(solver);
    if (other.cost.bytes <= context_.memory && price(other, wanted) < price(best, wanted))
      best = other;
  }
  return best;
}

ListingCost ListPlanner::cost(double wanted, double enough_steps) {
  ListingCost all{solver_ != nullptr ? solver_ : &depth_first};
  double most_steps = 0;
  const Length stride = problem_.repeats ? lengths_.size() / most_forecast_stages + 1 : 1;
  for (Length length = lengths_.lo; length <= lengths_.hi; length += stride) {
    if (all.steps > std::min(enough_steps, most_counted_steps) || all.matches > wanted) break;
    const std::optional<Stage>& next = stage(length);
    if (!next) continue;
    const double steps = next->steps(wanted - all.matches);
    if (steps > most_steps) all.solver = next->solver;
    most_steps = std::max(most_steps, steps);
    all.bytes = std::max(all.bytes, next->cost.bytes);
    const double stages = next->matches > wanted ? 1 : static_cast<double>(stride);
    all.steps += stages * steps;
    all.matches += stages * next->matches;
  }
  return all;
}

}  // namespace sumforge::kernels
