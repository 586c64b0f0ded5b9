// Splits a list's problem into stages, and has a solver chosen for each. There is one stage, or one
// for each length from the shortest up.
#pragma once

#include <map>

#include "kernels/lists/model/presolve.hpp"
#include "kernels/lists/planner/forecasts.hpp"

namespace sumforge::kernels {

struct ListingCost {
  /// The solver with the most work. It is null if no stage has any.
  const ListSolver* solver = nullptr;
  /// The largest tables of any stage.
  double bytes = 0;
  /// These two are estimates, which stop growing some way beyond `astronomic_steps`.
  double steps = 0;
  double matches = 0;
  /// This much of the steps goes on forecasts.
  double planning_steps = 0;
  /// The solver and the tables of each stage. Where some stages were not forecast, it also has the
  /// memory budget, which will decide those.
  std::string decisions = {};
  /// The length of the stage with the most work. It is empty for a search of all lengths at once.
  std::optional<Length> heaviest_stage = {};
};

/// Chooses the solver of one stage, by the problem and the context alone.
using Chooser = std::function<Forecast(const ReducedProblem&, const SolverContext&)>;

class ListPlanner {
 public:
  /// The stages go by length if `presolved.problem` does.
  ListPlanner(Presolved presolved, Chooser chooser, const SolverContext& context);

  const Presolved& presolved() const { return presolved_; }
  const Problem& problem() const { return presolved_.problem; }
  const SolverContext& context() const { return context_; }
  /// Returns the context with one stage's own page of the journal.
  SolverContext context_of(Length length) const;
  bool by_length() const { return problem().by_length; }
  /// Returns the stages' lengths. Without lengths there is a single stage, numbered 0.
  Lengths stages() const;

  /// Returns null if the stage can have no subset. Only the latest is kept, since each is a copy of
  /// the list. With a NearestWindow, it has the sums that the window has now.
  ReducedPointer reduced(Length length);
  /// Returns the chosen solver, or nothing if the stage can have no subset.
  std::optional<Forecast> stage(Length length);

  /// Forecasts the listing of the first `wanted` subsets. It stops adding up stages once they are
  /// past `enough_steps`.
  ListingCost cost(double wanted = HUGE_VAL, double enough_steps = HUGE_VAL);

  /// Writes each stage's solver to the journal, and has the solvers that save their set-up make it.
  /// A planner that finds those entries chooses the same solvers.
  void save_setup();

  /// Forgets the stages, so that they are planned anew for tables of at most `memory` bytes.
  void plan_again_within(double memory);

 private:
  Forecast choose(const ReducedProblem& reduced, Length length) const;

  Presolved presolved_;
  Chooser chooser_;
  SolverContext context_;
  std::map<Length, std::optional<Forecast>> stages_;
  std::optional<Length> reduced_length_;
  ReducedPointer reduced_;
};

}  // namespace sumforge::kernels
