// What each way of searching a list of values provides: a forecast of its cost, and its jobs.
#pragma once

#include <cmath>
#include <string_view>

#include "kernels/build_steps.hpp"
#include "kernels/journal.hpp"
#include "kernels/kernel.hpp"
#include "kernels/lists/model/nearest_window.hpp"
#include "kernels/simd.hpp"

namespace sumforge::kernels {

/// Work of more steps than this, about an hour of one core, deserves a warning.
inline constexpr double astronomic_steps = 4e12;

/// A solver's forecast. Times are in steps of about a nanosecond.
struct SolverCost {
  double bytes = 0;
  /// The time to build the tables, and the time from then to the end of the search.
  double setup = 0;
  double search = 0;
  /// Whether the search can meet dead ends that the forecast does not foresee.
  bool blind = false;
  /// A solver that looks in likely places first gives the matches there, and the time they take.
  double early_matches = 0;
  double early_search = 0;
  /// Describes the tables whose sizes the memory budget decides, and with them the order.
  std::string layout = {};
  /// A forecast that takes long to choose a size puts it here, and start() gets it back.
  std::size_t chosen_size = 0;

  /// Returns the time to the first `wanted` of so many matches.
  double steps(double matches, double wanted) const;
  /// Nobody waits for all of a vast family. Some want one match and some `many`, so this returns
  /// the geometric mean of those two times.
  double price_of_vast_family(double matches, double many) const;
};

/// The cost of a problem that a solver cannot take.
inline const SolverCost impossible{HUGE_VAL, HUGE_VAL, HUGE_VAL};

/// Estimated numbers of subsets.
struct Matches {
  /// The subsets that meet every sum.
  double all = 0;
  /// The subsets that meet the problem's own sum, which a filter would have to look at.
  double unfiltered = 0;
};

/// Gives a search's jobs in turn. Their shares add up to 1, or are all 0. A job gives the same
/// subsets each time that it is run.
using JobSource = std::function<std::optional<Job>()>;

struct SolverWork {
  /// A step may throw std::range_error if the solver turns out to be unfit for the problem.
  BuildSteps tables;
  /// This is first called once the tables are built. It owns them, and so does each of its jobs.
  JobSource search;
  /// A solver that works in several phases gives the next one here, once `search` has no more jobs.
  std::function<std::optional<SolverWork>()> next_phase = {};
  /// This is about what the tables of a later phase take. The forecast has that for the first.
  double setup_steps = 0;
};

struct SolverContext {
  /// The bytes that tables should keep within. It decides their sizes, and with them the order.
  double memory;
  const Simd& simd;
  Supervisor& supervisor;
  /// If this is not null, subsets are offered to it and not emitted.
  NearestWindow* nearest = nullptr;
  /// A family with more matches is vast, and the time to this many has a say in its solver.
  double deciding_matches = 1e7;
  /// Whether a solver may look for matches while it is still setting up its complete search. Shards
  /// do not, since each would repeat the same work. Nor does a caller that could not leave those
  /// matches out if the set-up then failed.
  bool looks_ahead = true;
  /// A solver writes its costly set-up down here, and takes it from here if it is there already.
  JournalPage journal = {};

  std::optional<ReducedWindow> window_for(const ReducedProblem& reduced) const {
    return nearest != nullptr ? std::optional(ReducedWindow(*nearest, reduced)) : std::nullopt;
  }
};

using ReducedPointer = std::shared_ptr<const ReducedProblem>;

/// One row of the table of solvers.
struct ListSolver {
  std::string_view name;
  SolverCost (*forecast)(const ReducedProblem&, const Matches&, const SolverContext&);
  /// This gets the solver's own forecast. It only lays the work out, and is quick.
  SolverWork (*start)(const ReducedPointer&, const SolverCost&, const SolverContext&);
  /// The time of one step that its jobs count, and what each further sum adds to that.
  double step_cost = 1;
  double step_cost_per_column = 0;

  /// Whether its tables shrink to fit any budget, so that it can take every problem.
  bool always_fits = false;
  /// Whether it works a length at a time, even where none is asked for.
  bool needs_length = false;
  /// Whether each step of its search leads to a subset that has the problem's own sum.
  bool emits_steadily = false;
  /// Whether its search is a walk that takes the heaviest items first.
  bool walks_heaviest_first = false;
  /// Whether it checks the further sums itself. Otherwise its output is filtered.
  bool meets_further_sums = false;
  /// Whether it can work with a NearestWindow. Otherwise it is given fixed ranges of sums.
  bool narrows = false;
  /// Whether it writes its set-up to the journal, so that a saved plan spares shards that work.
  bool saves_setup = false;

  /// The problems for which the planner considers a solver that it was not told to use.
  enum class Niche {
    any,
    /// Further sums limit the members of several categories.
    with_categories,
    /// Its forecast takes a millisecond, so a problem has to be harder than that.
    hard,
    hard_with_further_sums,
    vast_family,
  };
  Niche niche = Niche::any;
};

}  // namespace sumforge::kernels
