// What each way of searching a list of values provides.
//
// The costs that solvers forecast decide which of them is used, and with it the order. A seed's
// draws from a sparse list are places in that order, so under SolverChoice::fixed, changing a cost
// is a change of results.
#pragma once

#include <cmath>
#include <string_view>

#include "kernels/build_steps.hpp"
#include "kernels/kernel.hpp"
#include "kernels/lists/nearest_window.hpp"
#include "kernels/lists/tree_ranks.hpp"
#include "kernels/simd.hpp"

namespace sumforge::kernels {

/// Times are in steps of about a nanosecond.
struct SolverCost {
  double bytes = 0;
  /// Before the first subset, and from then to the last.
  double setup = 0;
  double search = 0;
  /// Whether the search can meet dead ends that the estimate does not foresee.
  bool blind = false;
  /// For a solver that looks in likely places first: the matches there, and the steps they take.
  double early_matches = 0;
  double early_search = 0;
  /// Describes the tables whose sizes the memory budget decides, and with them the order.
  std::string layout = {};

  /// For the first `wanted` of so many matches.
  double steps(double matches, double wanted) const;
  /// Nobody waits for all of a vast family. Some want one match and some `many`, so this is the
  /// geometric mean of those two times.
  double price_of_vast_family(double matches, double many) const;
};

/// The cost of a problem that a solver cannot take.
inline const SolverCost impossible{HUGE_VAL, HUGE_VAL, HUGE_VAL};

/// Estimates.
struct Matches {
  /// The subsets that meet every sum.
  double all = 0;
  /// Those that meet the problem's own sum, and which a filter would have to look at.
  double unfiltered = 0;
};

enum class SolverChoice {
  /// The best solver that there is, which a later release may improve on.
  quickest,
  /// The same solver and order in every release: one of `dfs`, `table`, `mitm` and `k-sum`.
  fixed,
};

/// Gives a search's jobs in turn. Their shares add up to 1, or are all 0.
using JobSource = std::function<std::optional<Job>()>;

struct SolverWork {
  BuildSteps tables;
  /// First called once the tables are built. It owns them, and so does each of its jobs.
  JobSource search;
};

struct SolverContext {
  /// The bytes that tables should keep within. It decides their sizes, and with them the order.
  double memory;
  const Simd& simd;
  Supervisor& supervisor;
  /// If not null, subsets are offered to it and not emitted.
  NearestWindow* nearest = nullptr;
  /// A family with more matches is vast, and the time to this many has a say in its solver.
  double deciding_matches = 1e7;
  SolverChoice choice = SolverChoice::quickest;

  std::optional<ReducedWindow> window_for(const ReducedProblem& reduced) const {
    return nearest != nullptr ? std::optional(ReducedWindow(*nearest, reduced)) : std::nullopt;
  }
};

struct ListSolver {
  std::string_view name;
  SolverCost (*forecast)(const ReducedProblem&, const Matches&, const SolverContext&);
  /// It only lays the work out, and is quick.
  SolverWork (*start)(const std::shared_ptr<const ReducedProblem>&, const SolverContext&);
  /// Whether it works a length at a time, even where none is asked for.
  bool needs_length = false;
  /// Null unless its order is one in which a rank can be found by counting.
  TreeOrder (*order)(const ReducedProblem&, double memory) = nullptr;
  /// Whether each step of its search leads to a subset.
  bool emits_steadily = false;
  /// If not, its output has to be filtered by the further sums.
  bool meets_further_sums = false;
  /// Whether it works with a NearestWindow.
  bool finds_nearest = true;
};

}  // namespace sumforge::kernels
