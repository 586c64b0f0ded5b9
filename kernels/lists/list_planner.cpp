#include "kernels/lists/list_planner.hpp"

#include "kernels/lattice/lattice.hpp"
#include "kernels/lists/column_estimate.hpp"
#include "kernels/lists/core.hpp"
#include "kernels/lists/depth_first.hpp"
#include "kernels/lists/estimate.hpp"
#include "kernels/lists/k_sum.hpp"
#include "kernels/lists/kd_search.hpp"
#include "kernels/lists/middle.hpp"

namespace sumforge::kernels {
namespace {

// A blind search may find its first matches much later than forecast. Where only those are wanted,
// it is charged these steps for that risk, and in the price of a vast family this factor.
constexpr double blind_risk_steps = 3e8;
constexpr double blind_risk_factor = 1.5;

// Adding up further stages would take long, and change no advice.
constexpr double most_counted_steps = 1e6 * astronomic_steps;

// Repeats can make very many stages. Beyond this number, each that is forecast stands for several.
constexpr Length most_forecast_stages = 1024;

// Checking a subset, for each further sum and each of its members.
constexpr double filter_steps = 2.5;

// A search this short is not worth the forecasts of the later kernels, which take a millisecond.
constexpr double trivial_steps = 2e6;

// For a vast family, `table` is taken over any quicker start if it is set up within this.
constexpr double most_steps_for_certainty = 3e7;

// A walk that takes the heaviest items first begins where further sums are least likely to be met.
constexpr double lopsided_risk_factor = 100;

double risk_in_vast_family(const Stage& stage, const ReducedProblem& reduced) {
  const ListSolver* const solver = stage.solver;
  if (solver == &table_walk && !reduced.needs_filter()) return 1;
  const bool walks = solver == &depth_first || solver == &table_walk || solver == &kd_search;
  // An estimate that has stopped growing says nothing of the time for one match.
  if ((walks || solver == &k_sum) && stage.cost.search >= greatest_estimate) return HUGE_VAL;
  if (walks && !reduced.also.empty()) return lopsided_risk_factor;
  return stage.cost.blind ? blind_risk_factor : 1;
}

double time_to(const Stage& stage, double wanted) {
  const double risk = stage.cost.blind ? blind_risk_steps : 0;
  return std::min(stage.steps(HUGE_VAL), stage.steps(wanted) + risk);
}

// Of equal ones, the first.
template <class Price>
const Stage& cheapest(const std::vector<Stage>& stages, Price price) {
  return *std::ranges::min_element(stages, {}, price);
}

}  // namespace

ListPlanner::ListPlanner(const Problem& problem, const ListSolver* solver,
                         const SolverContext& context)
    : given_(problem),
      packed_(problem.also.empty() || context.nearest != nullptr ? std::nullopt
                                                                 : std::optional(packed(problem))),
      solver_(solver),
      context_(context),
      by_length_(problem.by_length || (solver != nullptr && solver->needs_length) ||
                 (context.choice == SolverChoice::quickest && this->problem().lengths.single())),
      lengths_(this->problem().hopeless() ? Lengths{}
               : by_length_               ? this->problem().lengths
                                          : Lengths{0, 0}) {}

std::shared_ptr<const ReducedProblem> ListPlanner::reduced(Length length) {
  assert(lengths_.contains(length));
  if (reduced_length_ == length) return reduced_;
  context_.supervisor.poll();
  auto found = reduce(problem(), by_length_ ? std::optional(length) : std::nullopt);
  reduced_ = found ? std::make_shared<const ReducedProblem>(std::move(*found)) : nullptr;
  reduced_length_ = length;
  return reduced_;
}

const std::optional<Stage>& ListPlanner::stage(Length length) {
  if (const auto known = stages_.find(length); known != stages_.end()) return known->second;
  const auto found = reduced(length);
  return stages_[length] = found ? std::optional(choose(*found)) : std::nullopt;
}

Matches ListPlanner::estimate_matches(const ReducedProblem& reduced) const {
  // A window soon narrows to about one sum.
  if (const auto window = context_.window_for(reduced); window || reduced.also.empty()) {
    const Sum pivot = window ? std::max(window->pivot(), reduced.sums.lo) : 0;
    const double matches =
        estimate_subsets(reduced, reduced.items, window ? Sums{pivot, pivot} : reduced.sums,
                         by_length_ ? std::optional(reduced.length()) : std::nullopt);
    return {matches, matches};
  }
  const double log_unfiltered = estimate_log_subsets(reduced, packed_columns(reduced));
  const double unfiltered = std::min(greatest_estimate, std::exp(log_unfiltered));
  if (!reduced.needs_filter() || unfiltered == 0) return {unfiltered, unfiltered};
  const double log_share = estimate_log_subsets(reduced, columns_of(reduced)) - log_unfiltered;
  return {unfiltered * std::exp(std::min(log_share, 0.0)), unfiltered};
}

Stage ListPlanner::choose(const ReducedProblem& reduced) const {
  const Matches matches = estimate_matches(reduced);
  if (solver_ != nullptr) return forecast(*solver_, reduced, matches);
  std::vector stages{forecast(depth_first, reduced, matches)};
  const auto consider = [&](const ListSolver& solver) {
    if (solver.needs_length && !by_length_) return;
    const Stage stage = forecast(solver, reduced, matches);
    if (stage.cost.bytes <= context_.memory) stages.push_back(stage);
  };
  for (const ListSolver* solver : {&table_walk, &meet_in_the_middle, &k_sum}) consider(*solver);

  // The first subset at a window's target ends the search.
  const double wanted = context_.nearest != nullptr ? 1 : context_.deciding_matches;
  const auto time_to_wanted = [wanted](const Stage& stage) { return time_to(stage, wanted); };
  if (context_.choice == SolverChoice::fixed || context_.nearest != nullptr ||
      time_to_wanted(cheapest(stages, time_to_wanted)) < trivial_steps)
    return cheapest(stages, time_to_wanted);

  if (!reduced.also.empty()) consider(kd_search);
#ifdef SUMFORGE_LATTICE
  consider(lattice_search);
#endif
  Stage best = cheapest(stages, time_to_wanted);
  if (matches.all <= wanted && best.steps(HUGE_VAL) < astronomic_steps) return best;
  // A family that was estimated to be vast may be empty, which only a table finds out soon.
  for (const Stage& stage : stages) {
    if (stage.solver == &table_walk && !reduced.needs_filter() &&
        stage.cost.setup < most_steps_for_certainty)
      return stage;
  }
  consider(core_search);
  return cheapest(stages, [&](const Stage& stage) {
    return stage.cost.price_of_vast_family(stage.matches, wanted) *
           risk_in_vast_family(stage, reduced);
  });
}

Stage ListPlanner::forecast(const ListSolver& solver, const ReducedProblem& reduced,
                            const Matches& matches) const {
  SolverCost cost = solver.forecast(reduced, matches, context_);
  if (reduced.needs_filter() && !solver.meets_further_sums) {
    const Length members = by_length_ ? reduced.length() : reduced.size() / 2;
    const double each = filter_steps * static_cast<double>(members + 1);
    cost.search += matches.unfiltered * each;
    cost.early_search += cost.early_matches * each;
    if (matches.unfiltered > 0) cost.early_matches *= matches.all / matches.unfiltered;
  }
  return {&solver, cost, matches.all};
}

ListingCost ListPlanner::cost(double wanted, double enough_steps) {
  ListingCost all{solver_ != nullptr ? solver_ : &depth_first};
  double most_steps = 0;
  const Length stride = problem().repeats ? lengths_.size() / most_forecast_stages + 1 : 1;
  Length length = lengths_.lo;
  for (; length <= lengths_.hi; length += stride) {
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
    all.decisions.append(next->solver->name).append(' ' + next->cost.layout + "; ");
  }
  if (by_length_) all.decisions += "by length ";
  if (stride > 1 || length <= lengths_.hi) all.decisions += std::to_string(context_.memory);
  return all;
}

}  // namespace sumforge::kernels
