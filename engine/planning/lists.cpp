#include "engine/planning/lists.hpp"

#include <fmt/ranges.h>

#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

// The options that would help and were not given, as the end of a sentence.
std::string ways_to_narrow(const KernelRequest& request) {
  const Options& options = request.run.options();
  std::vector<std::string_view> ways;
  if (!request.checked.problem.by_length) ways.emplace_back("--length");
  if (request.is_callers_listing && !options.limit) ways.emplace_back("--limit");
  if (!options.time_limit) ways.emplace_back("--time-limit");
  return ways.empty() ? "" : fmt::format("; {} would cut it short", fmt::join(ways, " or "));
}

}  // namespace

// The tables' sizes decide the order, which must be the same in every run and on every machine. So
// they go by a budget that was asked for, or by a fixed one, but never by what happens to be free.
kernels::ListPlanner list_planner(const CheckedQuery& checked, const kernels::ListSolver* solver,
                                  Run& run) {
  constexpr double usual = 512e6;
  const auto asked = static_cast<double>(run.options().memory);
  return {
      checked.problem, solver, {asked > 0 ? std::min(asked / 2, usual) : usual, run.simd(), run}};
}

std::unique_ptr<kernels::Kernel> prepare_list(const KernelRequest& request,
                                              const kernels::ListSolver* solver) {
  Run& run = request.run;
  const kernels::ListPlanner planner = list_planner(request.checked, solver, run);
  const bool limited = request.ranks.count != kernels::unlimited;
  const kernels::ListingCost outlook = planner.outlook(limited ? request.wanted() : HUGE_VAL);
  run.stats().algorithm = outlook.solver;
  if (std::isinf(outlook.bytes))
    reject("the list is too long for '{}'{}", outlook.solver,
           solver != nullptr ? "; try 'auto'" : "");

  if (const double skipped = request.ranks.first.get_d();
      skipped > 0 && outlook.steps > kernels::astronomic_steps) {
    const double steps = planner.outlook(skipped).steps;
    if (steps > kernels::astronomic_steps) {
      reject(
          "in a list of values, skipping means finding each match that is skipped, which would "
          "take {}",
          effort_text(steps));
    }
  }
  std::unique_ptr<kernels::Kernel> kernel = planner.kernel();
  const double steps = outlook.steps / static_cast<double>(run.options().shard.count);
  if (steps > kernels::astronomic_steps) {
    const std::string matches =
        outlook.matches > 1e9 ? fmt::format(", with perhaps {:.0e} matches", outlook.matches) : "";
    run.notice(fmt::format("this search is astronomic and may take {}{}{}", effort_text(steps),
                           matches, ways_to_narrow(request)));
  }
  return kernel;
}

std::string effort_text(double steps) {
  const double hours = steps / 3600e9;
  if (hours < 48) return fmt::format("{:.0f} or more hours of a core", std::max(hours, 1.0));
  if (hours < 2 * 365 * 24) return fmt::format("{:.0f} days of a core", hours / 24);
  return hours < 100 * 365 * 24 ? fmt::format("{:.0f} years of a core", hours / 24 / 365)
                                : "centuries";
}

}  // namespace sumforge::engine
