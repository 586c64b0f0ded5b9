// Splits a list's problem into stages, and chooses for each the solver that is forecast to be
// quickest. There is one stage, or one for each length from the shortest up.
#pragma once

#include <cmath>
#include <map>

#include "kernels/lists/solver.hpp"

namespace sumforge::kernels {

/// Beyond this many steps, about an hour of one core, work deserves a warning.
inline constexpr double astronomic_steps = 4e12;

struct Stage {
  const ListSolver* solver = nullptr;
  SolverCost cost;
  /// An estimate.
  double matches = 0;

  /// For its first `wanted` subsets.
  double steps(double wanted) const { return cost.steps(matches, wanted); }
};

struct ListingCost {
  /// The solver with the most work.
  const ListSolver* solver = nullptr;
  /// The largest tables of any stage.
  double bytes = 0;
  /// Estimates, which stop growing some way beyond `astronomic_steps`.
  double steps = 0;
  double matches = 0;
  /// The solver and the tables of each stage. Where some stages were not forecast, it also has the
  /// memory budget, which will decide those.
  std::string decisions = {};
};

class ListPlanner {
 public:
  /// With no solver given, it chooses, by the problem and the context alone. Further sums are
  /// packed, unless the problem's own sum is needed for a NearestWindow.
  ListPlanner(const Problem& problem, const ListSolver* solver, const SolverContext& context);

  const Problem& problem() const { return packed_ ? *packed_ : given_; }
  const SolverContext& context() const { return context_; }
  /// Whether the solver was given.
  bool is_told() const { return solver_ != nullptr; }
  bool by_length() const { return by_length_; }
  /// The stages' lengths. Without lengths there is a single stage, numbered 0.
  Lengths stages() const { return lengths_; }

  /// Nothing if there can be no subset. Each stage is worked out once.
  const std::optional<Stage>& stage(Length length);
  /// Null if there can be no subset. Only the latest is kept, since each is a copy of the list.
  std::shared_ptr<const ReducedProblem> reduced(Length length);

  /// For listing the first `wanted` subsets. It stops adding up stages once past `enough_steps`.
  ListingCost cost(double wanted = HUGE_VAL, double enough_steps = HUGE_VAL);

  /// Forgets the stages, so that they are planned anew for tables of at most `memory` bytes.
  void plan_again_within(double memory) {
    context_.memory = memory;
    stages_.clear();
  }

 private:
  Matches estimate_matches(const ReducedProblem& reduced) const;
  Stage choose(const ReducedProblem& reduced) const;
  Stage forecast(const ListSolver& solver, const ReducedProblem& reduced,
                 const Matches& matches) const;

  const Problem& given_;
  std::optional<Problem> packed_;
  const ListSolver* solver_;
  SolverContext context_;
  bool by_length_;
  Lengths lengths_;
  std::map<Length, std::optional<Stage>> stages_;
  std::optional<Length> reduced_length_;
  std::shared_ptr<const ReducedProblem> reduced_;
};

}  // namespace sumforge::kernels
