#include "engine/planning/slice.hpp"

#include "engine/planning/fingerprint.hpp"
#include "engine/planning/scoring.hpp"
#include "engine/runtime/errors.hpp"
#include "kernels/big.hpp"
#include "kernels/consecutive/stream/ground.hpp"
#include "kernels/counting/distribution.hpp"

namespace sumforge::engine {
namespace {

using kernels::to_big;

// The most spent on a count that only informs a progress bar or a check for disk space.
constexpr kernels::Cost quick_count{.bytes = 32e6, .steps = 5e8};

// Has the plan go on from the journal's bookmark, if that is for the same kernels and tables.
void resume_by_jobs(Plan& plan, const CheckedQuery& checked, Run& run) {
  const kernels::JournalPage page = run.journal() / "listing";
  const std::uint64_t own = hash_of_decisions(checked.problem, plan.kernel->decisions());
  if (std::uint64_t saved = 0; page.find("plan", saved) && saved != own) refuse_other_plan();
  page.record("plan", own);
  plan.bookmarks = std::make_unique<Bookmarks>(page, run);
  plan.skip -= std::min(plan.skip, plan.bookmarks->subsets_before());
}

}  // namespace

Slice::Slice(const CheckedQuery& checked, Run& run, Output kind)
    : algorithm(find_algorithm(run.options().algorithm, checked)),
      first(to_big(run.options().skip.words())),
      purpose(Purpose::for_the_caller),
      output(kind),
      is_best_first(checked.objective.has_value()),
      auto_in_any_order(!run.options().ordered && run.options().algorithm == "auto") {
  const Options& options = run.options();
  if (!algorithm.has_order && options.ordered) {
    reject("the algorithm '{}' has no order, so it {}", algorithm.name,
           options.resume ? "cannot resume" : "needs --unordered");
  }
  if (is_best_first && !options.ordered)
    reject("--unordered does not go with a listing that is best first");
  if (is_best_first && options.shard.count > 1)
    reject(
        "--shard does not go with a listing that is best first, since each shard would need the "
        "whole search");
  constexpr Sum sum_limit = kernels::GroundSet::sum_limit;
  if (!checked.uses_list_solvers() && !checked.problem.hopeless() &&
      checked.problem.sums.hi >= sum_limit)
    reject("a listing of {{1..n}} needs sums below {}; give a --sum that is", sum_limit);
  if (options.limit) most = to_big(options.limit->words());
  const auto [index, count] = options.shard;
  if (index >= count) reject("there is no shard {} of {}; they count from 0", index, count);
  if (count > 1 && algorithm.takes_ranks()) {
    const mpz_class size = clipped(kernels::count_subsets(checked.problem, run));
    const mpz_class begin = size * index / count;
    most = size * (index + 1) / count - begin;
    first += begin;
    exact = true;
  } else if (count > 1 && first != 0) {
    reject("{} no ranks to skip by across shards",
           checked.is_list               ? "a list of values has"
           : checked.uses_list_solvers() ? "a query that is searched as a list has"
                                         : fmt::format("the algorithm '{}' has", algorithm.name));
  } else {
    jobs = options.shard;
  }
  if (!algorithm.ranked && !first.fits_ulong_p())
    reject(
        "cannot skip 2^64 subsets or more: only 'stream' and 'product' skip without listing them");
}

std::optional<mpz_class> Slice::size(const CheckedQuery& checked, Run& run) const {
  if (exact) return most;
  if (jobs.count > 1 || !checked.problem.has_one_sum()) return std::nullopt;
  const kernels::Cost cost = kernels::tabulation_cost(checked.problem, {});
  if (cost.steps < quick_count.steps && cost.bytes < std::min(run.memory(), quick_count.bytes)) {
    return clipped(kernels::count_subsets(checked.problem, run));
  }
  if (cost.steps < quick_count.steps || !checked.problem.consecutive() || first != 0)
    return std::nullopt;
  return clipped(mpz_class(1) << 64);
}

mpz_class Slice::clipped(const mpz_class& total) const {
  const mpz_class passed = first + behind_bookmark;
  const mpz_class left = total > passed ? mpz_class(total - passed) : 0;
  return most && *most < left ? *most : left;
}

void Slice::advance(const mpz_class& subsets) {
  (algorithm.takes_ranks() || is_best_first ? first : behind_bookmark) += subsets;
  if (most) *most -= subsets;
}

Plan make_plan(const CheckedQuery& checked, const Slice& slice, Run& run) {
  Plan plan{.words = checked.words(), .jobs = slice.jobs};
  if (slice.purpose == Purpose::for_the_caller) {
    plan.unproved = [&checked](std::uint64_t delivered) {
      return Unproved{delivered == 0 ? checked.best_found : Mask()};
    };
  }
  const std::uint64_t most = slice.most ? kernels::to_uint64(*slice.most) : kernels::unlimited;
  if (!slice.algorithm.takes_ranks()) {
    plan.skip = slice.first.get_ui();
    plan.limit = most;
  }
  const KernelRequest request{checked,       {slice.first, most}, run,
                              slice.purpose, slice.output,        slice.algorithm.solver};
  const Algorithm& algorithm =
      slice.auto_in_any_order ? quickest_in_any_order(slice.algorithm, request) : slice.algorithm;
  run.stats().algorithm = algorithm.name;
  if (slice.is_best_first && !checked.problem.hopeless()) {
    plan_best_first(plan, best_first_request(checked, algorithm.solver, request.wanted(), run),
                    run);
  } else {
    plan.kernel = algorithm.prepare(request);
  }
  if (slice.purpose == Purpose::for_the_caller) {
    run.announce_plan(plan_fingerprint(checked.problem, algorithm, *plan.kernel, run.saved_plan()));
    if (run.keeps_checkpoints() && !algorithm.takes_ranks() && !slice.is_best_first)
      resume_by_jobs(plan, checked, run);
  }
  if (plan.kernel->emits_steadily()) {
    run.expect([&checked, slice, &run] {
      const auto size = slice.size(checked, run);
      return size ? kernels::to_double(*size) : 0;
    });
  }
  return plan;
}

}  // namespace sumforge::engine
