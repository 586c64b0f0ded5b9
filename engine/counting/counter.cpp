#include "engine/counting/counter.hpp"

#include "engine/counting/by_halves.hpp"
#include "engine/counting/by_halving.hpp"
#include "engine/counting/by_listing.hpp"
#include "engine/counting/by_paths.hpp"
#include "engine/counting/by_tables.hpp"
#include "engine/search/driver.hpp"
#include "engine/search/nearest.hpp"
#include "kernels/lists/model/columns.hpp"
#include "kernels/lists/released/released_planner.hpp"

namespace sumforge::engine {
namespace {

// Tables this quick are used without asking what any other way would cost.
constexpr double instant_table_steps = 1e6;

// Before a long count, a search gets a share of its steps to prove that there is nothing to count.
constexpr double least_steps_worth_a_proof = 5e7;
constexpr double share_for_a_proof = 0.25;
constexpr double most_proof_steps = 1e10;

// These are the most steps of a quick count. Python's `list(query)` asks for a length, so higher
// bounds would give more queries one, and slow those down. A search is allowed less, as the listing
// repeats it. Lowering a bound would take `len` away from a program that has it today.
constexpr double quick_table_steps = 3e7;
constexpr double quick_search_steps = 3e6;
// Forecasting the listing of a longer list may itself cost more than that.
constexpr std::size_t most_items_to_forecast = 64;
// The released planner's forecasts never change. It is allowed more, since the forecasts by which
// earlier releases gave a length were lower in places.
constexpr double quick_released_steps = 1e7;

class TableCounter final : public Counter {
 public:
  // The table's sums are `packed.offset` more than those that are reported.
  TableCounter(kernels::PackedBySum packed, kernels::Grouping by, Run& run)
      : packed_(std::move(packed)), by_(by), run_(run) {
    run.stats().algorithm = "table";
  }

  mpz_class total() override { return count_on_threads(packed_.problem, run_); }

  void tabulate(const kernels::GroupSink& sink) override {
    const auto unpacked = [&](kernels::Group group, const mpz_class& count) {
      group.sum -= packed_.offset;
      sink(group, count);
    };
    tabulate_on_threads(packed_.problem, by_, unpacked, run_);
  }

 private:
  kernels::PackedBySum packed_;
  kernels::Grouping by_;
  Run& run_;
};

// Returns a problem with a single sum whose table has the groups, if there is one. Groups are of
// the query's own items and sums, so only a total can do with the presolved problem.
std::optional<kernels::PackedBySum> problem_for_tables(const CheckedQuery& checked,
                                                       kernels::Grouping by, Run& run) {
  if (checked.problem.has_one_sum()) return {{checked.problem}};
  if (by.sum) return packed_by_sum(checked.problem);
  kernels::Problem problem =
      by.length || by.element ? packed(checked.problem) : checked.presolved(run).problem;
  if (problem.needs_filter()) return std::nullopt;
  return {{std::move(problem)}};
}

// Returns the cost of counting by a trellis. Each further sum that is not a group's multiplies its
// states, so it is not even laid out for many of those.
kernels::Cost cost_by_paths(const CheckedQuery& checked, kernels::Grouping by) {
  constexpr std::size_t most_further_sums = 4;
  if (checked.problem.has_one_sum() ||
      (!checked.has_group_limits && checked.also.size() > most_further_sums))
    return {HUGE_VAL, HUGE_VAL};
  return cost_of_counting_paths(checked.problem, by);
}

std::unique_ptr<Counter> counter_of_nothing(const CheckedQuery& checked, Run& run) {
  return std::make_unique<TableCounter>(kernels::PackedBySum{{.base = checked.problem.base}},
                                        kernels::Grouping{}, run);
}

mpz_class count_by_halving(const kernels::Halving& halving, Run& run) {
  run.stats().algorithm = "halving";
  warn_of_long_count(halving.cost(), run);
  return halving.count(run);
}

bool is_quickest(const kernels::Halving& halving, const CheckedQuery& checked, Run& run) {
  const auto [bytes, steps] = halving.cost();
  if (checked.problem.hopeless() || bytes > run.memory()) return false;
  const kernels::Cost tables = least_tabulation_cost(checked.problem, {});
  if (tables.bytes <= run.memory() && tables.steps <= std::max(steps, instant_table_steps))
    return false;
  return !checked.uses_list_solvers() || steps <= instant_table_steps ||
         steps < search_for(checked, Purpose::internal, run).cost(HUGE_VAL, steps).steps;
}

// Tells whether the released planner forecasts a quick search. Like the first releases, it makes
// use of the length where only one is possible.
bool was_quick_to_search(const CheckedQuery& checked, Run& run) {
  kernels::Problem problem = packed(checked.problem);
  if (problem.needs_filter()) return false;  // the released planner knows of no filter
  problem.by_length = problem.by_length || problem.lengths.single();
  const kernels::ListingCost cost =
      released_planner(problem, solver_context(run)).cost(HUGE_VAL, quick_released_steps);
  return cost.steps <= quick_released_steps;
}

}  // namespace

bool counts_quickly(const CheckedQuery& checked, Run& run) {
  const kernels::Problem& problem = checked.problem;
  if (problem.has_one_sum() && least_tabulation_cost(problem, {}).steps <= quick_table_steps)
    return true;
  if (checked.has_group_limits || problem.congruence)
    return cost_of_counting_paths(problem, {}).steps <= quick_table_steps;
  if (!checked.uses_list_solvers() || problem.items.size() > most_items_to_forecast) return false;
  if (was_quick_to_search(checked, run)) return true;
  const kernels::ListingCost cost =
      search_for(checked, Purpose::internal, run).cost(HUGE_VAL, quick_released_steps);
  return cost.steps - cost.planning_steps <= quick_search_steps;
}

mpz_class count_all(const Query& query, Run& run) {
  try {
    const CheckedQuery checked = settled_query(query, run);
    const std::optional<kernels::Halving> halving = halving_for(checked);
    if (halving && is_quickest(*halving, checked, run)) return count_by_halving(*halving, run);
    return counter_for(checked, {}, run)->total();
  } catch (const TooManyUses&) {
    const std::optional<kernels::Halving> halving = halving_for(WholeQuery(query));
    if (!halving || halving->cost().bytes > run.memory()) throw;
    return count_by_halving(*halving, run);
  }
}

bool is_empty_for_less(const CheckedQuery& checked, double steps, Run& run) {
  return checked.uses_list_solvers() && steps > least_steps_worth_a_proof &&
         is_proved_empty(checked, std::min(share_for_a_proof * steps, most_proof_steps), run);
}

void warn_of_long_count(kernels::Cost tables, const Run& run) {
  if (tables.bytes <= run.memory() && tables.steps > kernels::astronomic_steps)
    run.notice(fmt::format("this count may take {}", effort_text(tables.steps)));
}

std::unique_ptr<Counter> counter_for(const CheckedQuery& checked, kernels::Grouping by, Run& run) {
  if (checked.problem.hopeless()) return counter_of_nothing(checked, run);
  const auto steps_if_it_fits = [&](kernels::Cost cost) {
    return cost.bytes <= run.memory() ? cost.steps : HUGE_VAL;
  };
  const kernels::Cost paths = cost_by_paths(checked, by);
  if (steps_if_it_fits(paths) <= quick_table_steps)
    return make_path_counter(checked.problem, by, run);
  if (checked.problem.congruence) {
    if (steps_if_it_fits(paths) > cost_of_listing(checked, run).steps)
      return make_listing_counter(checked, by, run);
    warn_of_long_count(paths, run);
    return make_path_counter(checked.problem, by, run);
  }
  std::optional<kernels::PackedBySum> tabled = problem_for_tables(checked, by, run);
  kernels::Cost tables = tabled ? least_tabulation_cost(tabled->problem, by) : paths;
  if (steps_if_it_fits(paths) < steps_if_it_fits(tables)) {
    tabled.reset();
    tables = paths;
  }
  const double by_tables = steps_if_it_fits(tables);

  if (checked.uses_list_solvers() && by_tables > instant_table_steps) {
    const kernels::Presolved& presolved = checked.presolved(run);
    if (presolved.problem.hopeless()) return counter_of_nothing(checked, run);
    const double by_listing =
        search_for(checked, Purpose::internal, run).cost(HUGE_VAL, by_tables).steps;
    const double by_halves = steps_by_halves(presolved, by, std::min(by_tables, by_listing), run);
    const double least = std::min(by_tables, by_halves);
    if (std::isinf(least) || least > by_listing) return make_listing_counter(checked, by, run);
    if (is_empty_for_less(checked, least, run)) return counter_of_nothing(checked, run);
    if (by_halves < by_tables) {
      warn_of_long_count({0, by_halves}, run);
      return make_halves_counter(presolved, by, run);
    }
  }
  warn_of_long_count(tables, run);
  if (!tabled) return make_path_counter(checked.problem, by, run);
  return std::make_unique<TableCounter>(std::move(*tabled), by, run);
}

}  // namespace sumforge::engine
