#include <sumforge/planning.hpp>

#include "engine/planning/lists.hpp"
#include "engine/planning/plan_report.hpp"
#include "engine/search/nearest.hpp"
#include "engine/writing/saved_plan.hpp"

namespace sumforge {

using namespace engine;

PlanReport describe_plan(const Query& query, const Options& options) {
  Run run(options);
  CheckedQuery checked = check_query(query, run);
  follow_saved_plan(query, run);
  if (!checked.target) return report_on(checked, run);
  // Only a saved plan knows the nearest sum. Otherwise the target's own sum stands in for it.
  if (run.saved_plan() || !checked.uses_list_solvers()) {
    narrow_to_nearest(checked, run);
    return report_on(checked, run);
  }
  narrow_to_target(checked);
  PlanReport report = report_on(checked, run);
  report.text += report_line(
      "nearest",
      "the figures are for one sum at the target; finding the nearest takes about as long again");
  return report;
}

PlanReport save_plan(const Query& query, const std::filesystem::path& path,
                     const Options& options) {
  if (!options.plan.empty()) reject("a plan is saved afresh, so --plan does not go with -o");
  Run run(options);
  CheckedQuery checked = check_query(query, run);
  const Algorithm& algorithm = find_algorithm(options.algorithm, checked);
  require_room_for_plan(path);
  run.keep_journal();
  run.follow_plan(options.algorithm, 0);
  narrow_to_nearest(checked, run);
  run.rethrow_failure();  // an unproved sum is not saved
  if (algorithm.for_lists) save_list_setup(checked, algorithm.solver, run);
  PlanReport report = report_on(checked, run);
  save_plan_file(path, query, run);
  return report;
}

}  // namespace sumforge
