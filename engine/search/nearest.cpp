#include "engine/search/nearest.hpp"

#include "engine/planning/algorithms.hpp"
#include "engine/runtime/errors.hpp"
#include "engine/search/nearest_search.hpp"

namespace sumforge::engine {
namespace {

// Returns the time limit's error, if that ended the search after it had found something.
std::optional<Error> settle(CheckedQuery& checked, const kernels::ListSolver* solver, Run& run) {
  if (!checked.target) return std::nullopt;
  BestSums best(checked, *checked.target);
  std::optional<Error> cut_short;
  try {
    search_nearest(checked.problem, solver, best, run);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::time_limit || best.best().empty()) throw;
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
  if (options.skip != 0 || options.limit == 0 || options.shard.count > 1 ||
      !checked.uses_list_solvers())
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
