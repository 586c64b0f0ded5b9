#include "engine/planning/lists.hpp"

#include <fmt/ranges.h>

#include "engine/runtime/errors.hpp"
#include "kernels/lists/released/released_planner.hpp"

namespace sumforge::engine {
namespace {

// Larger tables would speed up k-sum on long lists, and fail on small machines.
constexpr double most_table_bytes = 512e6;

// From here on, the number of matches is part of what makes a search long.
constexpr double many_matches = 1e9;

// Returns the options that would help and were not given, as the end of a sentence.
std::string ways_to_narrow(const KernelRequest& request) {
  const Options& options = request.run.options();
  std::vector<std::string_view> ways;
  if (!request.checked.problem.by_length) ways.emplace_back("--length");
  if (request.purpose == Purpose::for_the_caller && !options.limit) ways.emplace_back("--limit");
  if (!options.time_limit) ways.emplace_back("--time-limit");
  return ways.empty() ? "" : fmt::format("; {} would cut it short", fmt::join(ways, " or "));
}

// The tables' sizes decide the order, which should be the same in every run and on every machine.
// So they go by a budget that was asked for, or by a fixed one, and not by what happens to be free.
double table_bytes(double budget) {
  return budget > 0 ? std::min(budget / 2, most_table_bytes) : most_table_bytes;
}

// A run that goes on from a checkpoint or a saved plan keeps to the budget that is written there.
double table_bytes(Run& run) {
  double bytes = table_bytes(static_cast<double>(run.options().memory));
  if (!run.journal().find("table-bytes", bytes)) run.journal().record("table-bytes", bytes);
  return bytes;
}

// Processes with different limits would get different plans, so a shard has to be told its budget.
void tell_of_smaller_tables(double budget, const KernelRequest& request) {
  const Run& run = request.run;
  if (request.purpose == Purpose::internal || request.purpose == Purpose::ranking) return;
  const std::string cause = fmt::format(
      "the usual tables do not fit the {} that this process may use", size_text(run.memory()));
  const std::string option = fmt::format("--memory {:.0f}K", budget / 1024);
  if (request.purpose == Purpose::for_the_caller && run.options().shard.count > 1)
    throw Error(Error::Kind::memory, fmt::format("{}; give every shard {}", cause, option));
  run.notice(fmt::format(
      "{}, so the {} those of {}", cause,
      request.purpose == Purpose::seeded_draws ? "draws are" : "tables and the order are", option));
}

// Neither a shard nor a saved plan can know how a race would stand.
bool holds_no_race(Purpose purpose, const Run& run) {
  return purpose == Purpose::for_the_caller && (run.options().shard.count > 1 || run.saved_plan());
}

kernels::SearchSettings settings_for(const CheckedQuery& checked, Purpose purpose, Run& run,
                                     const kernels::ListSolver* solver) {
  const bool is_by_length = purpose != Purpose::internal && checked.problem.by_length;
  kernels::SearchObserver observer = stats_observer(run);
  if (purpose != Purpose::internal) {
    observer.on_shortage = [&run] {
      run.post_notice(
          "a kernel was left out for lack of free memory, so other runs may have another order; "
          "a --memory that is free gives the same order every time");
    };
  }
  return {.solver = solver,
          .order = is_by_length ? kernels::Order::shortest_first : kernels::Order::any,
          .backing =
              holds_no_race(purpose, run) ? kernels::Backing::on_failure : kernels::Backing::hedged,
          .observer = std::move(observer)};
}

kernels::SolverContext context_for(Purpose purpose, Run& run) {
  kernels::SolverContext context = solver_context(run);
  context.looks_ahead = !holds_no_race(purpose, run);
  if (purpose == Purpose::for_the_caller) context.journal = run.journal() / "listing";
  return context;
}

void warn_of_astronomic_search(const kernels::ListingCost& cost, const KernelRequest& request) {
  const double steps = cost.steps / static_cast<double>(request.run.options().shard.count);
  if (steps <= kernels::astronomic_steps) return;
  const std::string matches =
      cost.matches > many_matches ? fmt::format(", with perhaps {:.0e} matches", cost.matches) : "";
  request.run.notice(fmt::format("this search is astronomic and may take {}{}{}",
                                 effort_text(steps), matches, ways_to_narrow(request)));
}

// Only the whole search is forecast, so one with a limit gets no warning.
std::unique_ptr<kernels::Kernel> prepare_congruence(const KernelRequest& request) {
  const CheckedQuery& checked = request.checked;
  Run& run = request.run;
  const kernels::ListingCost cost = cost_of_listing(checked, run, request.solver);
  run.stats().algorithm = cost.solver->name;
  if (request.ranks.count == kernels::unlimited) warn_of_astronomic_search(cost, request);
  return search_of(checked.problem, settings_for(checked, request.purpose, run, request.solver),
                   context_for(request.purpose, run));
}

}  // namespace

kernels::SolverContext solver_context(Run& run) { return {table_bytes(run), run.simd(), run}; }

kernels::ListSearch search_for(const CheckedQuery& checked, Purpose purpose, Run& run,
                               const kernels::ListSolver* solver) {
  if (purpose == Purpose::seeded_draws)
    return kernels::ListSearch(planner_for_seeded_draws(checked, run));
  return {checked.presolved(run), settings_for(checked, purpose, run, solver),
          context_for(purpose, run)};
}

kernels::ListingCost cost_of_listing(const CheckedQuery& checked, Run& run,
                                     const kernels::ListSolver* solver) {
  if (!checked.problem.congruence)
    return search_for(checked, Purpose::internal, run, solver).cost();
  return cost_of_search(checked.problem, {.solver = solver}, solver_context(run));
}

// Under --distinct alone, the first release sized its tables as if equal values were not tied.
kernels::ListPlanner planner_for_seeded_draws(const CheckedQuery& checked, Run& run) {
  kernels::Problem problem = checked.problem;
  problem.repeats = checked.repeats;
  return kernels::released_planner(problem, solver_context(run));
}

std::optional<double> fit_to_free_memory(kernels::ListSearch& search, const Run& run) {
  constexpr double least_budget = 1024;
  const kernels::JournalPage journal = search.planner().context().journal;
  if (double bytes = 0; journal.find("table-bytes", bytes)) {
    search.plan_again_within(bytes);
    return std::nullopt;
  }
  journal.record("table-bytes", search.planner().context().memory);
  if (run.memory() >= search.planner().context().memory || run.memory() < least_budget ||
      search.planner().cost(HUGE_VAL, kernels::astronomic_steps).bytes <= run.memory())
    return std::nullopt;
  // A power of two is the same from run to run, although what is free varies a little.
  const double budget = std::exp2(std::floor(std::log2(run.memory())));
  search.plan_again_within(table_bytes(budget));
  journal.record("table-bytes", table_bytes(budget));
  return budget;
}

kernels::ListingCost checked_cost(kernels::ListSearch& search, double wanted, Run& run) {
  kernels::ListingCost cost = search.cost(wanted);
  run.stats().algorithm = cost.solver->name;
  if (std::isinf(cost.bytes))
    reject("the list is too long{} for '{}'{}",
           search.planner().problem().repeats ? ", or has too many repeats," : "",
           cost.solver->name, search.is_forced() ? "; try 'auto'" : "");
  return cost;
}

kernels::SearchObserver stats_observer(Run& run) {
  return {.on_solver = [&run](std::string_view name) { run.stats().algorithm = name; }};
}

std::unique_ptr<kernels::Kernel> prepare_list(const KernelRequest& request) {
  if (request.checked.problem.congruence) return prepare_congruence(request);
  Run& run = request.run;
  kernels::ListSearch search = search_for(request.checked, request.purpose, run, request.solver);
  const std::optional<double> smaller_budget = fit_to_free_memory(search, run);
  const bool limited = request.ranks.count != kernels::unlimited;
  const kernels::ListingCost cost =
      checked_cost(search, limited ? request.wanted() : HUGE_VAL, run);

  if (const double skipped = request.ranks.first.get_d();
      skipped > 0 && cost.steps > kernels::astronomic_steps) {
    const double steps = search.cost(skipped).steps;
    if (steps > kernels::astronomic_steps) {
      reject(
          "in a list of values, skipping means finding each match that is skipped, which would "
          "take {}",
          effort_text(steps));
    }
  }
  std::unique_ptr<kernels::Kernel> kernel = std::move(search).kernel();
  if (smaller_budget) tell_of_smaller_tables(*smaller_budget, request);
  warn_of_astronomic_search(cost, request);
  return kernel;
}

// The machine that saves a plan may have less free memory than those that will run it, so the
// tables are not fitted to it.
void save_list_setup(const CheckedQuery& checked, const kernels::ListSolver* solver, Run& run) {
  kernels::ListSearch search = search_for(checked, Purpose::for_the_caller, run, solver);
  const kernels::SolverContext& context = search.planner().context();
  context.journal.record("table-bytes", context.memory);
  if (checked.problem.congruence || checked.objective) return;  // each part has a set-up of its own
  checked_cost(search, HUGE_VAL, run);
  search.planner().save_setup();
}

std::string effort_text(double steps) {
  constexpr double steps_per_hour = 3600e9;  // a step is about a nanosecond
  const double hours = steps / steps_per_hour;
  if (hours < 48) return fmt::format("{:.0f} or more hours of a core", std::max(hours, 1.0));
  if (hours < 2 * 365 * 24) return fmt::format("{:.0f} days of a core", hours / 24);
  return hours < 100 * 365 * 24 ? fmt::format("{:.0f} years of a core", hours / 24 / 365)
                                : "centuries";
}

}  // namespace sumforge::engine
