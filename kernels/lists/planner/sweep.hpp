// Goes through a planner's stages, and holds a race for each. Stages with small tables overlap;
// large tables are freed before the next are built.
#pragma once

#include "kernels/lists/planner/list_planner.hpp"
#include "kernels/lists/planner/race.hpp"

namespace sumforge::kernels {

/// A race's tables may take this many times the budget of one solver.
inline constexpr double race_memory_factor = 1.5;

/// What may stand in for the solver that a planner has chosen.
enum class Backing {
  /// Nothing does, since that very solver is wanted.
  none,
  /// Another solver does, but only if the first one fails. Processes that deal the jobs out among
  /// themselves need this, since none of them would know how a race stands.
  on_failure,
  /// The other solvers race it.
  hedged,
};

class Sweep {
 public:
  /// A stage's jobs get its share of `all_steps`, or none if that is zero.
  Sweep(ListPlanner planner, Backing backing, SearchObserver observer, double all_steps = 0);

  /// Its races refer to it, so it stays where it is.
  Sweep(const Sweep&) = delete;
  Sweep& operator=(const Sweep&) = delete;

  /// Throws now what the first stage would throw if its tables do not fit, before there is output.
  void require_first_tables();

  /// Gives jobs as Kernel::next_job() does.
  NextJob next_job();

  /// Gives the next job unless a new stage would have to begin for it. Then it returns nothing, and
  /// upcoming() has that stage.
  std::optional<NextJob> next_before_stage();
  const Forecast& upcoming() const { return upcoming_.value(); }
  /// Throws if the stage's tables would not fit in memory.
  void begin_upcoming();

  /// Searches the upcoming stage without writing anything, as RaceRules::silent_steps says.
  Race silent_race(double steps) { return race_for_upcoming(steps); }

  ListPlanner& planner() { return planner_; }
  /// Returns the lengths whose stages have not begun.
  Lengths lengths_left() const { return left_; }
  /// Returns about what the stages have cost that are over.
  double spent() const { return spent_; }

 private:
  void require_tables(const Forecast& stage) const;
  Race race_for_upcoming(std::optional<double> silent_steps);

  ListPlanner planner_;
  Backing backing_;
  SearchObserver observer_;
  double all_steps_;
  Lengths left_;
  std::optional<Forecast> upcoming_;

  std::optional<Race> race_;
  /// These two are the running stage's forecast, and its share of all the work.
  double stage_steps_ = 0;
  double share_ = 0;
  /// This has the size of the latest stage's tables, while jobs that hold them may be running.
  std::optional<double> held_bytes_;
  double spent_ = 0;
  /// No job has announced this much of the planning yet.
  double unannounced_steps_ = 0;
};

}  // namespace sumforge::kernels
