#include "engine/planning/census.hpp"

#include "engine/errors.hpp"
#include "engine/planning/lists.hpp"
#include "engine/planning/survey.hpp"
#include "kernels/counting/ranking.hpp"

namespace sumforge::engine {
namespace {

class TableCensus final : public Census {
 public:
  TableCensus(const Family& family, kernels::Grouping by, Run& run)
      : family_(family), by_(by), run_(run) {
    run.stats().algorithm = "table";
  }

  const mpz_class& total() override {
    if (!total_) total_ = kernels::count_subsets(family_.problem, run_);
    return *total_;
  }

  void tabulate(const kernels::GroupSink& sink) override {
    kernels::tabulate(family_.problem, by_, run_, sink);
  }

  std::vector<Mask> draw(std::size_t count, kernels::Dice& dice) override {
    const kernels::Problem& problem = family_.problem;
    if (!problem.has_ties()) return kernels::draw(problem, total(), count, dice, run_);
    // The very subsets that a survey would draw, so that a seed means the same either way.
    std::vector<mpz_class> ranks(count);
    for (mpz_class& rank : ranks)
      rank = total().fits_ulong_p() ? mpz_class(dice.below(total().get_ui())) : dice.below(total());
    return campaign_for(family_, nullptr, run_).unrank(ranks);
  }

 private:
  const Family& family_;
  kernels::Grouping by_;
  Run& run_;
  std::optional<mpz_class> total_;
};

// `cost` is that of the tables.
std::unique_ptr<Census> cheaper_census(const Family& family, kernels::Grouping by,
                                       kernels::Cost cost, Run& run) {
  constexpr double trifle = 1e6;
  const bool fits = cost.bytes <= run.memory();
  if (family.is_list && (cost.steps > trifle || !fits)) {
    const double listing = campaign_for(family, nullptr, run).outlook(HUGE_VAL).steps;
    if (!fits || cost.steps > listing) return make_survey(family, by, run);
  }
  if (fits && cost.steps > kernels::astronomic) {
    run.notice(fmt::format("this count may take {}", effort_text(cost.steps)));
  }
  return std::make_unique<TableCensus>(family, by, run);
}

// A seed's draws are places in the listing. Tables find those in the orders of `table` and `dfs`
// only, so under another kernel they give other draws, and are kept for listings too long to wait
// for.
std::unique_ptr<Census> census_to_sample_ties(const Family& family, Run& run) {
  constexpr double longest_listing = 2e10;
  const kernels::Campaign campaign = campaign_for(family, nullptr, run);
  const auto [cost, as_listed] = campaign.unranking();
  if (!as_listed && campaign.outlook(HUGE_VAL).steps < longest_listing)
    return make_survey(family, {}, run);
  return cheaper_census(family, {}, cost, run);
}

}  // namespace

std::unique_ptr<Census> census_to_count(const Family& family, kernels::Grouping by, Run& run) {
  return cheaper_census(family, by, kernels::tabulation_cost(family.problem, by), run);
}

// Where a sum is asked for, a draw finds its place in the table of all the sums and lengths.
std::unique_ptr<Census> census_to_sample(const Family& family, Run& run) {
  const kernels::Problem& problem = family.problem;
  if (problem.has_ties()) return census_to_sample_ties(family, run);
  const kernels::Grouping by{.sum = problem.sums_matter(), .length = !problem.sums_matter()};
  kernels::Cost cost = kernels::tabulation_cost(problem, by);
  cost.steps *= 4;
  return cheaper_census(family, {}, cost, run);
}

mpz_class rank_in(const Family& family, MaskView subset, Run& run) {
  if (!family.is_list) {
    run.stats().algorithm = "table";
    return kernels::rank_of(family.problem, subset, run);
  }
  // Where the whole listing is out of reach, its first matches may not be.
  const kernels::Campaign campaign = campaign_for(family, nullptr, run);
  const double steps = campaign.outlook(HUGE_VAL).steps;
  std::uint64_t most = steps > kernels::astronomic ? 1 << 20 : kernels::unlimited;
  while (steps > kernels::astronomic && most > 0 &&
         campaign.outlook(static_cast<double>(most)).steps > 2e9)
    most /= 4;
  if (const std::optional<std::uint64_t> rank = rank_by_listing(family, subset, most, run))
    return *rank;
  reject(
      "in a list of values, a rank is found by listing; this subset is not among the first "
      "matches, and listing all may take {}",
      effort_text(steps));
}

}  // namespace sumforge::engine
