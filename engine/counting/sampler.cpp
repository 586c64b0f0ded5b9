#include "engine/counting/sampler.hpp"

#include "engine/counting/by_hash.hpp"
#include "engine/counting/by_listing.hpp"
#include "engine/counting/by_paths.hpp"
#include "engine/counting/by_tables.hpp"
#include "engine/planning/lists.hpp"
#include "kernels/lists/model/columns.hpp"
#include "kernels/lists/released/list_ranks.hpp"

namespace sumforge::engine {
namespace {

using kernels::ListPlanner;

// The choice between tables and listing is part of what a seed means, and so are these five.

// Tables this quick are used without asking what listing would cost.
constexpr double negligible_table_steps = 1e6;
// Drawing divides the items out of the table again, one by one.
constexpr double sampling_per_counting = 4;
// This is about as long as anyone waits for a sample.
constexpr double longest_listing_steps = 2e10;
// Further sums are drawn from a table if it costs no more than this, and otherwise by hash.
constexpr kernels::Cost most_packed_table{.bytes = 256e6, .steps = 2e9};
// Groups and a modulus are drawn from a trellis if it costs no more than this, and otherwise by
// hash.
constexpr kernels::Cost most_trellis{.bytes = 1e9, .steps = 1e11};

// Counting by the quickest listing, and drawing from that of a seed, pays if it is so much quicker.
constexpr double worthwhile_speed_up = 10;

// The problem has no further sum that is not packed. With a released planner, the draws are the
// very subsets that its listing would give, so that a seed means the same either way.
class TableSampler final : public Sampler {
 public:
  TableSampler(kernels::Problem problem, std::optional<ListPlanner> planner, Run& run)
      : problem_(std::move(problem)), planner_(std::move(planner)), run_(run) {
    run.stats().algorithm = "table";
  }

  const mpz_class& total() override {
    if (!total_) total_ = count_on_threads(problem_, run_);
    return *total_;
  }

  std::vector<Mask> draw(std::size_t count, kernels::RandomRanks& random) override {
    if (!planner_) return kernels::draw(problem_, total(), count, random, run_);
    if (!unranker_) unranker_.emplace(*planner_);
    const kernels::ListUnranker& unranker = *unranker_;
    std::vector<mpz_class> ranks(count);
    for (mpz_class& rank : ranks) {
      rank = total().fits_ulong_p() ? mpz_class(random.below(total().get_ui()))
                                    : random.below(total());
    }
    return unranker.unrank(ranks);
  }

 private:
  kernels::Problem problem_;
  std::optional<ListPlanner> planner_;
  Run& run_;
  std::optional<mpz_class> total_;
  std::optional<kernels::ListUnranker> unranker_;
};

std::unique_ptr<Sampler> table_sampler(const CheckedQuery& checked, kernels::Problem problem,
                                       kernels::Cost tables, Run& run,
                                       std::optional<ListPlanner> planner = {}) {
  if (is_empty_for_less(checked, tables.steps / sampling_per_counting, run)) return nullptr;
  warn_of_long_count(tables, run);
  return std::make_unique<TableSampler>(std::move(problem), std::move(planner), run);
}

// `listing` is a planner or a search.
template <class Listing>
bool listing_is_cheaper(kernels::Cost tables, Listing& listing, const Run& run) {
  return tables.bytes > run.memory() || (tables.steps > negligible_table_steps &&
                                         tables.steps > listing.cost(HUGE_VAL, tables.steps).steps);
}

std::unique_ptr<Sampler> seeded_listing_sampler(const CheckedQuery& checked, ListPlanner& seeded,
                                                Run& run) {
  const double quickest = search_for(checked, Purpose::internal, run).cost().steps;
  const bool counts_apart = worthwhile_speed_up * quickest < seeded.cost().steps;
  return make_listing_sampler(checked, counts_apart ? Purpose::internal : Purpose::seeded_draws,
                              Purpose::seeded_draws, run);
}

// Where a sum is asked for, a draw finds its place in the table of all the sums and lengths.
kernels::Cost drawing_cost(const kernels::Problem& problem) {
  const kernels::Grouping by{.sum = problem.sums_matter(),
                             .length = !problem.sums_matter() && !problem.repeats};
  kernels::Cost tables = kernels::tabulation_cost(problem, by);
  tables.steps *= sampling_per_counting;
  return tables;
}

// Among equal values, a seed's draws are places in the released listing. Tables find those in the
// orders of `table` and `dfs` only, so under another solver they give other draws, and are kept for
// listings too long to wait for.
std::unique_ptr<Sampler> sampler_among_ties(const CheckedQuery& checked, ListPlanner planner,
                                            Run& run) {
  const auto [tables, as_listed] = unranking_cost(planner);
  if ((!as_listed && planner.cost().steps < longest_listing_steps) ||
      listing_is_cheaper(tables, planner, run))
    return seeded_listing_sampler(checked, planner, run);
  kernels::Problem problem = planner.problem();
  return table_sampler(checked, std::move(problem), tables, run, std::move(planner));
}

// Neither the budget nor the forecast of a listing enters the choice, so a seed means one thing.
std::unique_ptr<Sampler> sampler_for_further_sums(const CheckedQuery& checked, Run& run) {
  kernels::Problem problem = packed(checked.problem);
  if (problem.needs_filter()) return make_hash_sampler(checked, run);
  const kernels::Cost tables = drawing_cost(problem);
  if (tables.steps > most_packed_table.steps || tables.bytes > most_packed_table.bytes)
    return make_hash_sampler(checked, run);
  return table_sampler(checked, std::move(problem), tables, run);
}

// A short list is drawn by hash, unless the trellis is quicker than meeting in the middle.
std::unique_ptr<Sampler> sampler_for_groups_or_modulus(const CheckedQuery& checked, Run& run) {
  const auto [bytes, steps] = cost_of_drawing_paths(checked.problem);
  const double by_halves = 1e8 + 10 * std::exp2(static_cast<double>(checked.problem.uses()) / 2);
  if (bytes > most_trellis.bytes || steps > std::min(most_trellis.steps, by_halves))
    return make_hash_sampler(checked, run);
  return make_path_sampler(checked.problem, run);
}

std::unique_ptr<Sampler> consecutive_sampler(const CheckedQuery& checked, Run& run) {
  // The total alone might fit as residues, and take hours before the draws are refused.
  run.require(kernels::tabulation_cost(checked.problem, {}).bytes, "the table of counts");
  return table_sampler(checked, checked.problem, drawing_cost(checked.problem), run);
}

}  // namespace

std::unique_ptr<Sampler> seeded_sampler(const CheckedQuery& checked, Run& run) {
  if (!checked.uses_list_solvers()) return consecutive_sampler(checked, run);
  if (checked.has_group_limits || checked.problem.congruence)
    return sampler_for_groups_or_modulus(checked, run);
  if (checked.presolved(run).problem.hopeless()) return nullptr;
  if (!checked.also.empty()) return sampler_for_further_sums(checked, run);
  ListPlanner planner = planner_for_seeded_draws(checked, run);
  const kernels::Problem& problem = planner.problem();
  if (problem.has_ties() && !problem.repeats)
    return sampler_among_ties(checked, std::move(planner), run);
  const kernels::Cost tables = drawing_cost(problem);
  if (listing_is_cheaper(tables, planner, run))
    return seeded_listing_sampler(checked, planner, run);
  return table_sampler(checked, problem, tables, run);
}

std::unique_ptr<Sampler> unseeded_sampler(const CheckedQuery& checked, Run& run) {
  if (!checked.uses_list_solvers()) return consecutive_sampler(checked, run);
  if (checked.has_group_limits || checked.problem.congruence) {
    const auto [bytes, steps] = cost_of_drawing_paths(checked.problem);
    if (bytes <= run.memory() &&
        (steps <= negligible_table_steps || steps < cost_of_listing(checked, run).steps))
      return make_path_sampler(checked.problem, run);
    return make_listing_sampler(checked, Purpose::internal, Purpose::internal, run);
  }
  const kernels::Problem& problem = checked.presolved(run).problem;
  if (problem.hopeless()) return nullptr;
  if (!problem.needs_filter()) {
    const kernels::Cost tables = drawing_cost(problem);
    kernels::ListSearch search = search_for(checked, Purpose::internal, run);
    if (!listing_is_cheaper(tables, search, run))
      return table_sampler(checked, problem, tables, run);
  }
  return make_listing_sampler(checked, Purpose::internal, Purpose::internal, run);
}

}  // namespace sumforge::engine
