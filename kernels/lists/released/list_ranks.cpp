#include "kernels/lists/released/list_ranks.hpp"

#include <numeric>

#include "kernels/counting/distribution.hpp"

namespace sumforge::kernels {

UnrankingCost unranking_cost(ListPlanner& planner) {
  UnrankingCost all{tabulation_cost(planner.problem(), {.length = planner.by_length()})};
  const Lengths stages = planner.stages();
  for (Length length = stages.lo; length <= stages.hi && all.cost.steps < astronomic_steps;
       ++length) {
    const std::optional<Forecast> stage = planner.stage(length);
    if (!stage) continue;
    const auto reduced = planner.reduced(length);
    const Cost cost = tree_unranking_cost(
        *reduced, released_tree_order(*stage, *reduced, planner.context().memory));
    all.cost = {std::max(all.cost.bytes, cost.bytes), all.cost.steps + cost.steps};
    all.as_listed = all.as_listed && stage->solver->walks_heaviest_first;
  }
  return all;
}

ListUnranker::ListUnranker(ListPlanner& planner) : planner_(planner) {
  tabulate(planner.problem(), {.length = planner.by_length()}, planner.context().supervisor,
           [&](const Group& group, const mpz_class& count) {
             stage_sizes_.emplace_back(group.length, count);
           });
}

std::vector<Mask> ListUnranker::unrank(const std::vector<mpz_class>& ranks) const {
  std::vector<std::size_t> ascending(ranks.size());
  std::iota(ascending.begin(), ascending.end(), 0);
  std::sort(ascending.begin(), ascending.end(),
            [&](auto a, auto b) { return ranks[a] < ranks[b]; });

  std::vector<Mask> subsets(ranks.size());
  auto next = ascending.begin();
  mpz_class before;
  for (const auto& [length, size] : stage_sizes_) {
    std::vector<mpz_class> within;
    for (auto i = next; i != ascending.end() && ranks[*i] - before < size; ++i)
      within.emplace_back(ranks[*i] - before);
    before += size;
    if (within.empty()) continue;
    const auto reduced = planner_.reduced(length);
    const TreeOrder order =
        released_tree_order(planner_.stage(length).value(), *reduced, planner_.context().memory);
    for (Mask& subset : unrank_in_tree(*reduced, order, within, planner_.context().supervisor))
      subsets[*next++] = std::move(subset);
  }
  assert(next == ascending.end());
  return subsets;
}

}  // namespace sumforge::kernels
