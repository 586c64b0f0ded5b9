#include "engine/planning/plan_report.hpp"

#include <fmt/ranges.h>

#include "engine/planning/lists.hpp"
#include "engine/planning/scoring.hpp"
#include "engine/planning/slice.hpp"
#include "kernels/big.hpp"
#include "kernels/consecutive/stream/tails.hpp"
#include "kernels/lists/model/estimate.hpp"

namespace sumforge::engine {
namespace {

constexpr double steps_per_second = 1e9;

std::string time_text(double steps) {
  const double seconds = steps / steps_per_second;
  if (steps > kernels::astronomic_steps) return effort_text(steps);
  if (seconds < 0.01) return "under 0.01 s";
  return seconds < 100 ? fmt::format("about {:.2g} s", seconds)
                       : fmt::format("about {:.0f} minutes", seconds / 60);
}

std::string matches_text(double matches) {
  if (matches >= kernels::greatest_estimate) return "too many to estimate";
  if (matches < 0.1) return "probably none, unless the sum is known to have one";
  return matches < 1e6 ? fmt::format("about {:.0f}", std::ceil(matches))
                       : fmt::format("about {:.1e}", matches);
}

// Each stage is reduced further by itself, so these are the findings that hold for all of them.
std::string presolve_lines(const CheckedQuery& checked, const kernels::Presolved& presolved) {
  const kernels::Problem& before = checked.problem;
  const kernels::Problem& after = presolved.problem;
  std::vector<std::string> findings;
  if (after.size() < before.size())
    findings.push_back(
        fmt::format("{} values are in every match or in none", before.size() - after.size()));
  const kernels::Lengths lengths =
      presolved.lengths + checked.base_length + presolved.decided_length;
  findings.push_back(lengths.single()
                         ? fmt::format("a match has the length {}", lengths.lo)
                         : fmt::format("a match has {} to {} members", lengths.lo, lengths.hi));
  if (before.by_length && !after.by_length) findings.emplace_back("--length excludes nothing");
  if (const Sum factor = kernels::common_factor(before.items); factor > 1)
    findings.push_back("all values are multiples of " + checked.decimal(factor).to_string());
  if (const auto packed = std::ranges::count(after.also, true, &kernels::Column::is_packed);
      packed > 1)
    findings.push_back(
        fmt::format("{} of the {} sums are packed into one", packed, before.also.size() + 1));
  return report_line("presolve", fmt::format("{}", fmt::join(findings, "; ")));
}

// Compares the kernels on the stage that has the most work.
std::string reason_lines(kernels::ListSearch& search, const kernels::ListingCost& cost,
                         const Run& run) {
  if (search.is_forced()) return report_line("why", "--algorithm names it");
  std::string lines = report_line(
      "why", cost.matches > search.planner().context().deciding_matches
                 ? "it is forecast to give the first matches of this vast family soonest"
                 : "it is forecast to be the quickest");
  if (cost.heaviest_stage) {
    const kernels::ReducedPointer reduced = search.planner().reduced(*cost.heaviest_stage);
    const kernels::SolverContext& context = search.planner().context();
    std::vector forecasts = all_forecasts(*reduced, estimate_matches(*reduced, context), context);
    std::ranges::stable_sort(forecasts, {},
                             [](const kernels::Forecast& each) { return each.steps(); });
    if (reduced->by_length)
      lines += report_line("", "the search goes length by length; for its hardest length:");
    for (const kernels::Forecast& each : forecasts) {
      if (!std::isfinite(each.cost.bytes)) continue;
      lines += report_line("", fmt::format("{:<9}{}, with tables of {}", each.solver->name,
                                           time_text(each.steps()), size_text(each.cost.bytes)));
    }
  }
  return lines +
         report_line(
             "race",
             run.saved_plan()
                 ? "none, so that all shards make the same decisions"
                 : "the other kernels get a few percent of the time, and more if this one stalls");
}

PlanReport report_on_list(const CheckedQuery& checked, const Algorithm& algorithm, Run& run) {
  const kernels::Presolved& presolved = checked.presolved(run);
  if (presolved.problem.hopeless() || !reduce(presolved.problem, std::nullopt))
    return {.algorithm = "none",
            .text = report_line("presolve", "there is no match, so nothing is searched")};
  kernels::ListSearch search = search_for(checked, Purpose::for_the_caller, run, algorithm.solver);
  fit_to_free_memory(search, run);
  const kernels::ListingCost cost = checked_cost(search, HUGE_VAL, run);
  const std::string name(cost.solver->name);
  std::string text = presolve_lines(checked, presolved) + report_line("kernel", name) +
                     reason_lines(search, cost, run);
  text += report_line("time", time_text(cost.steps) +
                                  (cost.steps > kernels::astronomic_steps ? "" : " of one core"));
  if (const double first = search.cost(1).steps; cost.matches > 1 && first < cost.steps / 2)
    text += report_line("first match", time_text(first));
  text += report_line("memory", size_text(cost.bytes) + " for tables");
  text += report_line("matches", matches_text(cost.matches));
  return {name, cost.steps / steps_per_second, cost.bytes, cost.matches, text};
}

PlanReport report_on_congruence(const CheckedQuery& checked, const Algorithm& algorithm, Run& run) {
  const kernels::ListingCost cost = cost_of_listing(checked, run, algorithm.solver);
  const std::string name(cost.solver->name);
  return {name, cost.steps / steps_per_second, cost.bytes, cost.matches,
          report_line("kernel", name) +
              report_line(
                  "why",
                  "each multiple of the modulus is searched apart, and this is for the likeliest") +
              report_line("time", time_text(cost.steps)) +
              report_line("memory", size_text(cost.bytes) + " for tables") +
              report_line("matches", matches_text(cost.matches))};
}

// The numbers of the report are those of the whole family.
void tell_of_best_first(PlanReport& report, const CheckedQuery& checked, const Algorithm& algorithm,
                        Run& run) {
  const BestFirstRequest request = best_first_request(checked, algorithm.solver, HUGE_VAL, run);
  if (request.problems.empty()) return;
  const auto least_cost = [](const auto& priced) { return priced->costs().lo; };
  const Sum least = least_cost(*std::ranges::min_element(request.problems, {}, least_cost));
  report.text += report_line(
      "best first",
      "the lines above are for all matches in any order; the best ones usually take far less");
  report.text +=
      report_line("", "no subset can score better than " + request.score_of(least).to_string());
  report.text += report_line(
      "", goes_by_list_solvers(request.problems, request.settings)
              ? "the kernels for lists search each band of scores"
              : "a walk from the relaxation's best subset searches each band of scores");
}

PlanReport report_on_consecutive(const CheckedQuery& checked, const Algorithm& algorithm,
                                 Run& run) {
  // The stream kernel takes about this long for each word of a mask.
  constexpr double steps_per_word = 0.15;
  const std::string name(algorithm.name);
  run.stats().algorithm = name;
  const std::optional<mpz_class> size = Slice(algorithm).size(checked, run);
  const bool is_exact = size && size->fits_ulong_p();
  const auto reduced =
      is_exact || checked.problem.hopeless() ? std::nullopt : reduce(checked.problem, std::nullopt);
  const double matches = reduced ? estimate_matches(*reduced, solver_context(run)).all
                                 : kernels::to_double(size.value_or(0));
  const double words = matches * static_cast<double>(checked.words());
  const double bytes = algorithm.ranked ? kernels::Tails::most_bytes * run.threads() : 0;

  std::string text = report_line("kernel", name);
  text += report_line("why", run.options().algorithm == "auto"
                                 ? "it lists {1..n} in order, and meets no dead end"
                                 : "--algorithm names it");
  text += report_line(
      "time", time_text(words * steps_per_word) +
                  (algorithm.ranked ? " for masks; text or a disk takes longer"
                                    : " for 'stream'; the paper's algorithms take far longer"));
  text +=
      report_line("memory", algorithm.ranked ? "up to " + size_text(bytes) + " for tables"
                                             : "up to the budget of " + size_text(run.memory()));
  text += report_line("matches", is_exact ? size->get_str() : matches_text(matches));
  if (is_exact) text += report_line("size", size_text(words * sizeof(Word)) + " as bin or npy");
  return {name, words * steps_per_word / steps_per_second, algorithm.ranked ? bytes : run.memory(),
          matches, text};
}

}  // namespace

PlanReport report_on(const CheckedQuery& checked, Run& run) {
  const Algorithm& algorithm = find_algorithm(run.options().algorithm, checked);
  if (!algorithm.for_lists) return report_on_consecutive(checked, algorithm, run);
  PlanReport report =
      (checked.problem.congruence ? report_on_congruence : report_on_list)(checked, algorithm, run);
  if (checked.objective) tell_of_best_first(report, checked, algorithm, run);
  return report;
}

std::string report_line(std::string_view topic, std::string_view text) {
  return fmt::format("{:<13}{}\n", topic, text);
}

}  // namespace sumforge::engine
