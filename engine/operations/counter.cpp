#include "engine/operations/counter.hpp"

#include "engine/operations/by_listing.hpp"
#include "engine/operations/by_tables.hpp"
#include "engine/planning/lists.hpp"
#include "engine/runtime/errors.hpp"
#include "kernels/lists/list_ranks.hpp"

namespace sumforge::engine {
namespace {

using kernels::ListPlanner;

// The choice between tables and listing is part of what a seed means, and so are these.

// Tables this quick are used without asking what listing would cost.
constexpr double negligible_steps = 1e6;
// Drawing divides the items out of the table again, one by one.
constexpr double sampling_per_counting = 4;
// About as long as anyone waits for a sample.
constexpr double longest_listing_steps = 2e10;

class TableCounter final : public Counter {
 public:
  TableCounter(const CheckedQuery& checked, kernels::Grouping by, ListPlanner planner, Run& run)
      : problem_(checked.problem), by_(by), planner_(std::move(planner)), run_(run) {
    run.stats().algorithm = "table";
  }

  const mpz_class& total() override {
    if (!total_) total_ = count_on_threads(problem_, run_);
    return *total_;
  }

  void tabulate(const kernels::GroupSink& sink) override {
    tabulate_on_threads(problem_, by_, sink, run_);
  }

  std::vector<Mask> draw(std::size_t count, kernels::RandomRanks& random) override {
    if (problem_.repeats || !problem_.has_ties())
      return kernels::draw(problem_, total(), count, random, run_);
    // The very subsets that listing would draw, so that a seed means the same either way.
    std::vector<mpz_class> ranks(count);
    for (mpz_class& rank : ranks) {
      rank = total().fits_ulong_p() ? mpz_class(random.below(total().get_ui()))
                                    : random.below(total());
    }
    if (!unranker_) unranker_.emplace(planner_);
    return unranker_->unrank(ranks);
  }

 private:
  const kernels::Problem& problem_;
  kernels::Grouping by_;
  ListPlanner planner_;
  Run& run_;
  std::optional<mpz_class> total_;
  std::optional<kernels::ListUnranker> unranker_;
};

std::unique_ptr<Counter> cheaper_counter(const CheckedQuery& checked, kernels::Grouping by,
                                         kernels::Cost tables, ListPlanner planner, Run& run) {
  const bool fits = tables.bytes <= run.memory();
  if (checked.is_list && (!fits || (tables.steps > negligible_steps &&
                                    tables.steps > planner.cost(HUGE_VAL, tables.steps).steps)))
    return make_listing_counter(checked, by, run);
  if (fits && tables.steps > kernels::astronomic_steps) {
    run.notice(fmt::format("this count may take {}", effort_text(tables.steps)));
  }
  return std::make_unique<TableCounter>(checked, by, std::move(planner), run);
}

// Among equal values, a seed's draws are places in the listing as it is without `repeats`. Tables
// find those in the orders of `table` and `dfs` only, so under another kernel they give other
// draws, and are kept for listings too long to wait for.
std::unique_ptr<Counter> counter_for_tied_samples(const CheckedQuery& checked, Run& run) {
  ListPlanner planner = list_planner(checked.problem, nullptr, run);
  const auto [tables, as_listed] = unranking_cost(planner);
  if (!as_listed && planner.cost().steps < longest_listing_steps)
    return make_listing_counter(checked, {}, run);
  return cheaper_counter(checked, {}, tables, std::move(planner), run);
}

}  // namespace

std::unique_ptr<Counter> counter_for_counts(const CheckedQuery& checked, kernels::Grouping by,
                                            Run& run) {
  return cheaper_counter(checked, by, least_tabulation_cost(checked.problem, by),
                         list_planner(checked.problem, nullptr, run), run);
}

// Where a sum is asked for, a draw finds its place in the table of all the sums and lengths.
std::unique_ptr<Counter> counter_for_samples(CheckedQuery& checked, Run& run) {
  kernels::Problem& problem = checked.problem;
  problem.repeats = checked.repeats;
  if (problem.has_ties() && !problem.repeats) return counter_for_tied_samples(checked, run);
  // The total alone might fit as residues, and take hours before the draws are refused.
  if (!checked.is_list)
    run.require(kernels::tabulation_cost(problem, {}).bytes, "the table of counts");
  const kernels::Grouping by{.sum = problem.sums_matter(),
                             .length = !problem.sums_matter() && !problem.repeats};
  kernels::Cost tables = kernels::tabulation_cost(problem, by);
  tables.steps *= sampling_per_counting;
  return cheaper_counter(checked, {}, tables, list_planner(checked.problem, nullptr, run), run);
}

}  // namespace sumforge::engine
