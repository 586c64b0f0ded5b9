// How meet in the middle shares the items among its four lists, and what that costs.
#pragma once

#include "kernels/lists/model/solver.hpp"

namespace sumforge::kernels {

/// A join takes this long for each match, and for each step that its jobs count.
inline constexpr double join_match_steps = 20;
inline constexpr double join_step_cost = 4;

/// The items of the four lists and log2 of their sizes, in the order of Halves::Quarter.
struct Quarters {
  /// An inner list of this many bits fills the last cache. A shorter one is built sooner.
  static constexpr double longest_inner_bits = 20;

  /// Sizes the lists for `memory`, and gives a slab the size that is quickest. A seed's draws
  /// depend on these sizes, through the released planner.
  Quarters(const ReducedProblem& reduced, double memory, double most_inner_bits);
  /// Does the same, but makes the slab smaller if it would not fit beside the lists.
  static Quarters within(const ReducedProblem& reduced, double memory,
                         double most_inner_bits = longest_inner_bits);

  bool too_long() const;
  double entries() const;
  double list_bytes() const;
  double job_bytes() const;
  std::string layout() const;
  /// Forecasts a join that goes through so many subsets of each half.
  SolverCost cost(double half_subsets, double matches) const;

  std::array<std::vector<Item>, 4> items;
  std::array<double, 4> bits{};
  double slab_bits = 0;
  Sum total;
  Sum offset = 0;
  /// Whether sums need more than 64 bits.
  bool wide = false;
  /// Whether the lists' codes and sums fit their types.
  bool fits = false;

 private:
  void shrink_slab(double memory);
};

/// Estimates how many subsets of either half a join goes through.
double half_subsets(const ReducedProblem& reduced, const Quarters& quarters);

}  // namespace sumforge::kernels
