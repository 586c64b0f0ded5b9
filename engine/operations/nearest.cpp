#include "engine/operations/nearest.hpp"

#include "engine/execution/listing.hpp"
#include "engine/operations/best_sums.hpp"
#include "engine/operations/by_listing.hpp"
#include "engine/planning/lists.hpp"
#include "engine/runtime/errors.hpp"
#include "kernels/lists/greedy.hpp"
#include "kernels/lists/list_kernel.hpp"

namespace sumforge::engine {
namespace {

using kernels::Lengths;
using kernels::Problem;
using kernels::Sums;

// One search for each length, or a single one. Each is planned for the window that those before it
// have left.
class NearestSearch {
 public:
  NearestSearch(const Problem& problem, const kernels::ListSolver* solver, BestSums& best, Run& run)
      : stage_(problem), totals_(problem.items), solver_(solver), best_(best), run_(run) {
    stage_.by_length = problem.by_length || (solver != nullptr && solver->needs_length);
  }

  void search() {
    const Lengths lengths = stage_.lengths;
    const auto whole = kernels::reduce(stage_, std::nullopt);
    if (stage_.hopeless() || !whole) return;
    // This knows of a common factor, so that no length is searched for a sum that none can have.
    const kernels::ReducedWindow possible(best_, *whole);
    if (!stage_.by_length) {
      guess(std::nullopt);
      return search_stage(std::nullopt);
    }
    const Length likeliest = likeliest_length(lengths);
    guess(likeliest);
    // Short lengths are quick to search, but where matches abound, the likeliest ends it at once.
    const bool abound = matches_abound(likeliest);
    if (abound) search_stage(likeliest);
    for (Length length = lengths.lo; length <= lengths.hi && !possible.sums().empty(); ++length) {
      if (abound && length == likeliest) continue;
      run_.poll();
      guess(length);
      search_stage(length);
    }
  }

 private:
  // The one at which the middle of the extreme sums comes nearest the target.
  Length likeliest_length(Lengths lengths) const {
    const Sum target = std::clamp(best_.target(), stage_.sums.lo, stage_.sums.hi);
    const auto distance = [&](Length length) {
      const Sums reach = totals_.reach(length);
      return std::pair(!reach.contains(target),
                       kernels::magnitude(reach.lo + reach.hi - 2 * target));
    };
    Length likeliest = lengths.lo;
    const Length step = lengths.size() / max_positions + 1;  // repeats can make them very many
    for (Length length = lengths.lo; length <= lengths.hi; length += step) {
      if (distance(length) < distance(likeliest)) likeliest = length;
    }
    return likeliest;
  }

  // Makes the stage that of the window and this length. False if it can have no subset.
  bool move_to(std::optional<Length> length) {
    stage_.sums = best_.sums();
    if (length) stage_.lengths = {*length, *length};
    return !(stage_.sums & totals_.reach(stage_.lengths)).empty();
  }

  void guess(std::optional<Length> length) {
    if (!move_to(length)) return;
    if (const auto reduced = kernels::reduce(stage_, length))
      kernels::offer_greedy_subsets(*reduced, {best_, *reduced});
  }

  bool matches_abound(Length length) {
    return move_to(length) && list_planner(stage_, solver_, run_, &best_).cost().matches > 1;
  }

  void search_stage(std::optional<Length> length) {
    if (!move_to(length)) return;
    kernels::ListPlanner planner = list_planner(stage_, solver_, run_, &best_);
    fit_to_free_memory(planner, run_);
    const kernels::ListingCost cost = checked_cost(planner, 1, run_);
    if (cost.steps > kernels::astronomic_steps && !std::exchange(warned_, true)) {
      run_.notice(fmt::format(
          "proving the nearest sum may take {}{}", effort_text(cost.steps),
          run_.options().time_limit ? "" : "; --time-limit would give the best found by then"));
    }
    Plan plan{.kernel = make_list_kernel(std::move(planner), cost), .words = stage_.words()};
    run_plan(plan, discarding_route(), false, run_);
    run_.restart_progress();
  }

  Problem stage_;
  kernels::Totals totals_;
  const kernels::ListSolver* solver_;
  BestSums& best_;
  Run& run_;
  bool warned_ = false;
};

// Greedy subsets seldom meet a further sum. So there the search starts from the first match of the
// query without its target, which any solver may find. Returns false if there is no match at all.
bool offer_first_match(const CheckedQuery& checked, BestSums& best, Run& run) {
  const std::optional<Mask> match = first_match(checked, run);
  if (match) best.offer(*match);
  return match.has_value();
}

// Returns the time limit's error, if that ended the search after it had found something.
std::optional<Error> settle(CheckedQuery& checked, const kernels::ListSolver* solver, Run& run) {
  if (!checked.target) return std::nullopt;
  BestSums best(checked, *checked.target);
  std::optional<Error> cut_short;
  try {
    if (checked.also.empty() || offer_first_match(checked, best, run))
      NearestSearch(checked.problem, solver, best, run).search();
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::time_limit || best.best().empty()) throw;
    const Nearest nearest = best.report(false);
    cut_short.emplace(error.kind(), fmt::format("{}; the nearest sum found, {}, is unproved",
                                                error.what(), nearest.sums[0].to_string()));
  }
  checked.problem.sums = cut_short || best.best().empty() ? Sums{} : best.best();
  checked.problem.tighten();
  checked.best_found = best.subsets();
  if (!best.best().empty() && run.options().on_nearest)
    run.options().on_nearest(best.report(!cut_short));
  return cut_short;
}

}  // namespace

CheckedQuery settled_query(const Query& query, Run& run) {
  CheckedQuery checked = check_query(query, run);
  if (const auto cut_short = settle(checked, nullptr, run)) throw Error(*cut_short);
  return checked;
}

void narrow_to_nearest(CheckedQuery& checked, Run& run) {
  const Options& options = run.options();
  const kernels::ListSolver* solver = find_algorithm(options.algorithm, checked).solver;
  if (solver != nullptr && !solver->finds_nearest) solver = nullptr;
  const auto cut_short = settle(checked, solver, run);
  // The subsets that the search came upon have no place in the listing, so they are in no part of
  // it. Under {1..n}, the listing's own first subset comes at once.
  if (options.skip != 0 || options.limit == 0 || options.shard.count > 1 || !checked.is_searched())
    checked.best_found.clear();
  if (options.limit == 1)
    checked.best_found.resize(std::min(checked.best_found.size(), checked.words()));
  if (!cut_short) return;
  if (checked.best_found.empty()) throw Error(*cut_short);
  run.forget_failure();
  run.fail(std::make_exception_ptr(*cut_short));
}

CheckedQuery query_to_list(const Query& query, Run& run) {
  CheckedQuery checked = check_query(query, run);
  narrow_to_nearest(checked, run);
  return checked;
}

}  // namespace sumforge::engine
