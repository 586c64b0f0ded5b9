#include "kernels/lists/mitm/middle.hpp"

namespace sumforge::kernels {
namespace {

SolverCost forecast_middle(const ReducedProblem& reduced, const Matches& matches,
                           const SolverContext& context) {
  const auto quarters = Quarters::within(reduced, context.memory);
  if (quarters.too_long()) return impossible;
  return quarters.cost(half_subsets(reduced, quarters), matches.unfiltered);
}

SolverWork start_middle(const ReducedPointer& reduced, const SolverCost& /*forecast*/,
                        const SolverContext& context) {
  return start_join(*reduced, Quarters::within(*reduced, context.memory), JoinOrder::densest_first,
                    context);
}

}  // namespace

SolverWork start_join(const ReducedProblem& reduced, const Quarters& quarters, JoinOrder order,
                      const SolverContext& context) {
  Join join = make_join(reduced, quarters, order, context);
  return {std::move(join.tables), join.jobs_for({reduced.base, reduced.sums, reduced.length()})};
}

const ListSolver meet_in_the_middle{.name = "mitm",
                                    .forecast = forecast_middle,
                                    .start = start_middle,
                                    .step_cost = join_step_cost,
                                    .narrows = true};

}  // namespace sumforge::kernels
