#include "engine/counting/by_tables.hpp"

#include "engine/execution/listing.hpp"
#include "kernels/counting/residues.hpp"
#include "kernels/lists/model/solver.hpp"

namespace sumforge::engine {
namespace {

using kernels::ResidueCount;

// Residues would let a count start that could never end, where whole numbers are refused at once
// for their memory. This is a few days of one core.
constexpr double most_residue_steps = 100 * kernels::astronomic_steps;

std::optional<kernels::Cost> residue_cost(const kernels::Problem& problem, kernels::Grouping by) {
  const auto cost = ResidueCount::cost(problem, by);
  return cost && cost->steps < most_residue_steps ? cost : std::nullopt;
}

}  // namespace

kernels::Cost least_tabulation_cost(const kernels::Problem& problem, kernels::Grouping by) {
  const auto cost = residue_cost(problem, by);
  return cost ? *cost : kernels::tabulation_cost(problem, by);
}

void tabulate_on_threads(const kernels::Problem& problem, kernels::Grouping by,
                         const kernels::GroupSink& sink, Run& run) {
  if (!residue_cost(problem, by)) return kernels::tabulate(problem, by, run, sink);
  auto kernel = std::make_unique<ResidueCount>(problem, by, run.simd(), run);
  const ResidueCount& residues = *kernel;
  Plan plan{.kernel = std::move(kernel), .words = problem.words()};
  run_plan(plan, discarding_route(), true, run);
  residues.report(sink);
  run.restart_progress();
}

mpz_class count_on_threads(const kernels::Problem& problem, Run& run) {
  mpz_class total;
  tabulate_on_threads(
      problem, {}, [&](const kernels::Group&, const mpz_class& count) { total = count; }, run);
  return total;
}

}  // namespace sumforge::engine
