#include "engine/operations/counter.hpp"

#include "engine/operations/by_listing.hpp"
#include "engine/planning/lists.hpp"
#include "engine/runtime/errors.hpp"
#include "kernels/counting/ranking.hpp"

namespace sumforge::engine {
namespace {

class TableCounter final : public Counter {
 public:
  TableCounter(const CheckedQuery& checked, kernels::Grouping by, Run& run)
      : checked_(checked), by_(by), run_(run) {
    run.stats().algorithm = "table";
  }

  const mpz_class& total() override {
    if (!total_) total_ = kernels::count_subsets(checked_.problem, run_);
    return *total_;
  }

  void tabulate(const kernels::GroupSink& sink) override {
    kernels::tabulate(checked_.problem, by_, run_, sink);
  }

  std::vector<Mask> draw(std::size_t count, kernels::RandomRanks& random) override {
    const kernels::Problem& problem = checked_.problem;
    if (!problem.has_ties()) return kernels::draw(problem, total(), count, random, run_);
    // The very subsets that a survey would draw, so that a seed means the same either way.
    std::vector<mpz_class> ranks(count);
    for (mpz_class& rank : ranks)
      rank = total().fits_ulong_p() ? mpz_class(random.below(total().get_ui()))
                                    : random.below(total());
    return list_planner(checked_, nullptr, run_).unrank(ranks);
  }

 private:
  const CheckedQuery& checked_;
  kernels::Grouping by_;
  Run& run_;
  std::optional<mpz_class> total_;
};

// `cost` is that of the tables.
std::unique_ptr<Counter> cheaper_counter(const CheckedQuery& checked, kernels::Grouping by,
                                         kernels::Cost cost, Run& run) {
  constexpr double negligible_steps = 1e6;
  const bool fits = cost.bytes <= run.memory();
  if (checked.is_list && (cost.steps > negligible_steps || !fits)) {
    const double listing = list_planner(checked, nullptr, run).outlook(HUGE_VAL).steps;
    if (!fits || cost.steps > listing) return make_listing_counter(checked, by, run);
  }
  if (fits && cost.steps > kernels::astronomic_steps) {
    run.notice(fmt::format("this count may take {}", effort_text(cost.steps)));
  }
  return std::make_unique<TableCounter>(checked, by, run);
}

// A seed's draws are places in the listing. Tables find those in the orders of `table` and `dfs`
// only, so under another kernel they give other draws, and are kept for listings too long to wait
// for.
std::unique_ptr<Counter> counter_for_tied_samples(const CheckedQuery& checked, Run& run) {
  constexpr double longest_listing = 2e10;
  const kernels::ListPlanner planner = list_planner(checked, nullptr, run);
  const auto [cost, as_listed] = planner.unranking();
  if (!as_listed && planner.outlook(HUGE_VAL).steps < longest_listing)
    return make_listing_counter(checked, {}, run);
  return cheaper_counter(checked, {}, cost, run);
}

}  // namespace

std::unique_ptr<Counter> counter_for_counts(const CheckedQuery& checked, kernels::Grouping by,
                                            Run& run) {
  return cheaper_counter(checked, by, kernels::tabulation_cost(checked.problem, by), run);
}

// Where a sum is asked for, a draw finds its place in the table of all the sums and lengths.
std::unique_ptr<Counter> counter_for_samples(const CheckedQuery& checked, Run& run) {
  const kernels::Problem& problem = checked.problem;
  if (problem.has_ties()) return counter_for_tied_samples(checked, run);
  const kernels::Grouping by{.sum = problem.sums_matter(), .length = !problem.sums_matter()};
  kernels::Cost cost = kernels::tabulation_cost(problem, by);
  cost.steps *= 4;
  return cheaper_counter(checked, {}, cost, run);
}

mpz_class rank_in(const CheckedQuery& checked, MaskView subset, Run& run) {
  if (!checked.is_list) {
    run.stats().algorithm = "table";
    return kernels::rank_of(checked.problem, subset, run);
  }
  // Where the whole listing is out of reach, its first matches may not be.
  const kernels::ListPlanner planner = list_planner(checked, nullptr, run);
  const double steps = planner.outlook(HUGE_VAL).steps;
  std::uint64_t most = steps > kernels::astronomic_steps ? 1 << 20 : kernels::unlimited;
  while (steps > kernels::astronomic_steps && most > 0 &&
         planner.outlook(static_cast<double>(most)).steps > 2e9)
    most /= 4;
  if (const std::optional<std::uint64_t> rank = rank_by_listing(checked, subset, most, run))
    return *rank;
  reject(
      "in a list of values, a rank is found by listing; this subset is not among the first "
      "matches, and listing all may take {}",
      effort_text(steps));
}

}  // namespace sumforge::engine
