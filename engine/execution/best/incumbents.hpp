// Good subsets that are not proved to be the best, for a listing that the time limit may stop.
//
// The search of a band finds nothing until the band reaches the best subset. So short dives, which
// take any subset that they meet, run beside it.
#pragma once

#include <set>

#include "engine/execution/best/band_search.hpp"

namespace sumforge::engine {

class Incumbents {
 public:
  using Best = std::set<std::pair<kernels::Sum, kernels::Mask>>;

  /// A dive of so many steps has the list solvers try too, if the walk has found nothing.
  static constexpr double least_steps_for_lists = 1e7;

  /// From now on it keeps the cheapest `most` subsets that have one of these costs.
  void narrow(kernels::Sums costs, std::size_t most);
  void offer(kernels::Sum cost, kernels::MaskView subset);
  void offer_cheapest(kernels::FoundSubsets found, std::size_t words);
  const Best& best() const { return best_; }

  /// Returns a job of about so many steps that offers subsets. Only one may run at a time.
  kernels::Job dive(kernels::PricedProblems problems, double steps, kernels::SolverContext context);

 private:
  class WalkSink;
  class SolverSink;

  /// Returns the costs that would improve on those that are kept.
  kernels::Sums wanted() const;
  void dive_by_lists(const kernels::PricedProblem& priced, double steps,
                     const kernels::SolverContext& context, kernels::Emitter& out);

  kernels::Sums costs_;
  std::size_t most_ = 0;
  Best best_;
};

}  // namespace sumforge::engine
