// The search of a list that every command uses: from a presolved problem to a kernel.
//
// A problem with several lengths can be searched length by length, or at once with a filter on the
// length. The first is far quicker for short lengths, and the second for loose ones. So the search
// begins with the shortest, and changes over when that has become the dearer way. If the shortest
// subsets must come first, the search at once runs in silence, and its few matches are sorted.
#pragma once

#include "kernels/lists/planner/sweep.hpp"

namespace sumforge::kernels {

enum class Order {
  any,
  /// Short subsets come first for as long as that costs little.
  short_if_cheap,
  shortest_first,
};

struct SearchSettings {
  /// If this is null, each stage gets the solver that is forecast to be quickest.
  const ListSolver* solver = nullptr;
  Order order = Order::any;
  /// This is ignored if a solver is given.
  Backing backing = Backing::hedged;
  SearchObserver observer = {};
};

class ListSearch {
 public:
  ListSearch(const Presolved& presolved, SearchSettings settings, const SolverContext& context);
  /// This search follows the planner to the letter.
  explicit ListSearch(ListPlanner planner);

  ListPlanner& planner() { return planner_; }
  bool is_forced() const { return settings_.solver != nullptr; }

  /// Forecasts the search for the first `wanted` subsets, as ListPlanner::cost() does. The cost
  /// always names a solver.
  ListingCost cost(double wanted = HUGE_VAL, double enough_steps = HUGE_VAL);
  void plan_again_within(double memory);

  /// Returns the kernel. It throws if the first stage's tables would not fit in memory.
  std::unique_ptr<Kernel> kernel() &&;

 private:
  class Jobs;

  /// Returns a match of a long list that was found without a solver, if there is one.
  const std::optional<Mask>& early_match();
  bool can_go_at_once() const;
  /// Returns the planner for all the lengths at once, which is made when it is first needed.
  ListPlanner& at_once();
  /// Returns the forecast of the search at once, if that could give `wanted` subsets in this order.
  std::optional<ListingCost> cost_at_once(double wanted);

  SearchSettings settings_;
  /// Whether a subset with the right sums may have a length that is not wanted.
  bool lengths_matter_ = false;
  ListPlanner planner_;
  std::optional<ListPlanner> at_once_;
  bool has_looked_early_ = false;
  std::optional<Mask> early_match_;
};

}  // namespace sumforge::kernels
