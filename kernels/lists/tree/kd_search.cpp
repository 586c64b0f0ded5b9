#include "kernels/lists/tree/kd_search.hpp"

#include <cmath>

#include "kernels/lists/model/estimate.hpp"
#include "kernels/lists/tree/point_table.hpp"

namespace sumforge::kernels {
namespace {

// The forecast: a point and a lookup, each for one level of the tree, and a match.
constexpr double point_level_steps = 5;
constexpr double box_level_steps = 8;
constexpr double box_match_steps = 80;

// Each use is an item of its own here, and a table is sized as if none were tied.
constexpr Length most_kd_uses = 1 << 16;
constexpr Length most_floor_items = 30;

struct KdPlan {
  LightParts parts;
  double lookups;

  SolverCost cost() const {
    const double levels = std::log2(parts.entries + 1);
    return {parts.entries * PointTable::bytes_per_entry, parts.entries * levels * point_level_steps,
            lookups * levels * box_level_steps, true};
  }
  double steps() const { return cost().setup + cost().search; }
};

// The subsets of so many items, up to a length. Exact while it is small enough to matter.
double subsets_up_to(Length items, Length length) {
  double all = 1;
  double of_length = 1;
  for (Length k = 1; k <= std::min(items, length); ++k) {
    of_length = of_length * static_cast<double>(items - k + 1) / static_cast<double>(k);
    all += of_length;
  }
  return all;
}

KdPlan plan_kd(const ReducedProblem& reduced, double memory) {
  const Length size = reduced.size();
  const Length longest = reduced.by_length ? reduced.length() : size;
  const auto with_floor = [&](Length floor) {
    const auto heavy = std::span(reduced.items).subspan(static_cast<std::size_t>(floor));
    return KdPlan{
        {0, floor, subsets_up_to(floor, longest)},
        std::min(subsets_up_to(size - floor, longest),
                 1 + estimate_subsets(reduced, heavy, {0, reduced.sums.hi}, std::nullopt))};
  };
  KdPlan best = with_floor(0);
  const auto consider = [&](const KdPlan& plan) {
    const bool fits = plan.cost().bytes <= memory;
    if (fits && plan.steps() < best.steps()) best = plan;
    return fits;
  };
  for (Length floor = 1; floor <= std::min(size, most_floor_items); ++floor) {
    if (!reduced.items[static_cast<std::size_t>(floor - 1)].tied && !consider(with_floor(floor)))
      break;
  }
  for (Length length = 1; length <= reduced.length() / 2; ++length) {
    if (!consider({{length, 0, subsets_up_to(size, length)}, choices(size, longest - length)}))
      break;
  }
  return best;
}

SolverCost forecast_kd(const ReducedProblem& reduced, const Matches& matches,
                       const SolverContext& context) {
  if (reduced.uses() > most_kd_uses) return impossible;
  const KdPlan plan = plan_kd(with_an_item_for_each_use(reduced), context.memory);
  SolverCost cost = plan.cost();
  cost.layout =
      "tuples " + std::to_string(plan.parts.length) + " floor " + std::to_string(plan.parts.floor);
  cost.search += matches.all * box_match_steps;
  return cost;
}

SolverWork start_kd(const ReducedPointer& given, const SolverCost& /*forecast*/,
                    const SolverContext& context) {
  const auto reduced = std::make_shared<const ReducedProblem>(with_an_item_for_each_use(*given));
  const LightParts parts = plan_kd(*reduced, context.memory).parts;
  const auto tree = std::make_shared<const Tree>(reduced, parts.floor, nullptr);
  const auto table = std::make_shared<PointTable>(*tree, parts);
  return {table->build_steps(context.supervisor), tree_jobs(tree, table, context)};
}

}  // namespace

const ListSolver kd_search{.name = "kd-tree",
                           .forecast = forecast_kd,
                           .start = start_kd,
                           .step_cost = 20,
                           .step_cost_per_column = 10,
                           .walks_heaviest_first = true,
                           .meets_further_sums = true,
                           .niche = ListSolver::Niche::hard_with_further_sums};

}  // namespace sumforge::kernels
