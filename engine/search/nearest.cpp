#include "engine/search/nearest.hpp"

#include "engine/planning/algorithms.hpp"
#include "engine/runtime/errors.hpp"
#include "engine/search/nearest_search.hpp"
#include "engine/writing/saved_plan.hpp"

namespace sumforge::engine {
namespace {

// Returns the time limit's error, if that ended the search after it had found something.
std::optional<Error> settle(CheckedQuery& checked, const kernels::ListSolver* solver, Run& run) {
  if (!checked.target) return std::nullopt;
  BestSums best(checked, *checked.target);
  std::optional<Error> cut_short;
  try {
    if (Mask subsets; run.journal().find("nearest-subsets", subsets)) {
      best.offer_all(subsets);
    } else {
      search_nearest(checked.problem, solver, best, run);
      run.journal().record("nearest-subsets", best.subsets());
      run.journal().forget("nearest/");
    }
  } catch (const Error& error) {
    // A run that can be resumed writes nothing that is unproved.
    if (error.kind() != Error::Kind::time_limit || best.best().empty() || run.keeps_checkpoints())
      throw;
    run.restart_progress();  // the subsets that the search has seen were not delivered
    const Nearest nearest = best.report(false);
    cut_short.emplace(error.kind(), fmt::format("{}; the nearest sum found, {}, is unproved",
                                                error.what(), nearest.sums[0].to_string()));
  }
  checked.narrow_sums(cut_short || best.best().empty() ? kernels::Sums{} : best.best());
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
  const auto cut_short = settle(checked, find_algorithm(options.algorithm, checked).solver, run);
  // The subsets that the search came upon have no place in the listing, so they are in no part of
  // it. Under {1..n}, the listing's own first subset comes at once.
  if (options.skip != 0 || options.limit == 0 || options.shard.count > 1 || options.resume ||
      !checked.uses_list_solvers())
    checked.best_found.clear();
  if (options.limit == 1)
    checked.best_found.resize(std::min(checked.best_found.size(), checked.words()));
  if (!cut_short) return;
  if (checked.best_found.empty()) throw Error(*cut_short);
  run.forget_failure();
  run.fail(std::make_exception_ptr(*cut_short));
}

void narrow_to_target(CheckedQuery& checked) {
  if (checked.problem.hopeless()) return;
  const Sum factor = kernels::common_factor(checked.problem.items);
  const Sum target = std::clamp(BestSums(checked, checked.target.value()).target(),
                                checked.problem.sums.lo, checked.problem.sums.hi);
  checked.narrow_sums(checked.problem.sums &
                      kernels::Sums{target - factor + 1, target + factor - 1});
}

CheckedQuery query_to_list(const Query& query, Run& run) {
  CheckedQuery checked = check_query(query, run);
  follow_saved_plan(query, run);
  narrow_to_nearest(checked, run);
  return checked;
}

}  // namespace sumforge::engine
