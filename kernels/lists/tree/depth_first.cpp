#include "kernels/lists/tree/depth_first.hpp"

#include <cmath>

#include "kernels/lists/tree/floor_table.hpp"
#include "kernels/lists/tree/tree_jobs.hpp"

namespace sumforge::kernels {
namespace {

// Here `dfs` is the blind search, and `table` the one that is guided by a Reach.
//
// The forecast has these times for a lookup that misses the cache, and for an entry of the floor.
constexpr double lookup_steps = 30;
constexpr double entry_steps = 50;
// A blind search makes this many times the lookups that are estimated.
constexpr double blind_lookups_per_estimate = 2;

// Each entry saves a blind search work, until the table is so large that every lookup is slow. With
// a Reach, entries only make the output come in bulk, and the Reach needs most of the memory.
constexpr double most_blind_entries = 1 << 20;
constexpr double most_guided_entries = 1 << 16;
constexpr double guided_share_of_memory = 0.25;
// The scout's floor is built in a fraction of a millisecond.
constexpr double most_scout_entries = 1 << 12;
constexpr double endings_share_of_memory = 0.5;

// Where most lookups would find nothing, a guided walk is spared them. Its jobs are cut as if it
// made this share of them.
constexpr double guided_share_of_lookups = 1.0 / 8;

SolverCost cost_of_floor(const Floor& floor) {
  return {.bytes = floor.bytes(), .setup = floor.entries * entry_steps, .layout = floor.layout()};
}

class FloorLeaves final : public LeafTable {
 public:
  FloorLeaves(const Tree& tree, const Floor& floor, const SolverContext& context)
      : tree_(tree), simd_(context.simd), floor_(floor), table_(tree.reduced(), floor.items) {}

  BuildSteps build_steps(Supervisor& supervisor) { return table_.build_steps(supervisor); }

  bool ends(const Branch& branch) const override {
    return branch.items <= static_cast<Length>(floor_.items);
  }

  void finish(const Branch& branch, MaskView chosen, Emitter& out) const override {
    const std::size_t width = chosen.size_bytes();
    for (auto [first, last] = table_.find(branch); first < last;) {
      const std::size_t count = std::min(last - first, out.room());
      simd_.step({reinterpret_cast<std::byte*>(out.next()), width,
                  reinterpret_cast<const std::byte*>(table_.mask(first)), width, count, false,
                  chosen.data()});
      first += count;
      out.commit(count);
      out.explore(count);
    }
  }

  double work(const Branch& branch) const override {
    double lookups = std::exp2(tree_.size_bits(branch));
    if (tree_.reduced().by_length) {
      const auto light = static_cast<Length>(floor_.items);
      const Length length =
          std::min(branch.length, (tree_.uses_below(branch.items) - floor_.uses) / 2);
      lookups = std::min(lookups, 2 * tree_.choices_among(light, branch.items, length));
    }
    const double hit = std::min(
        1.0, static_cast<double>(branch.sums.size()) / static_cast<double>(floor_.total + 1));
    return lookups * (1 + hit * floor_.entries) *
           (tree_.goes_sum_by_sum() && hit * floor_.entries < 1 ? guided_share_of_lookups : 1);
  }

 private:
  const Tree& tree_;
  Simd simd_;
  Floor floor_;
  FloorTable table_;
};

Floor blind_floor(const ReducedProblem& reduced, double memory) {
  return {reduced, most_blind_entries, memory};
}

Floor guided_floor(const ReducedProblem& reduced, double memory) {
  return {reduced, most_guided_entries, memory * guided_share_of_memory};
}

SolverCost forecast_blind(const ReducedProblem& reduced, const Matches& matches,
                          const SolverContext& context) {
  const Floor floor = blind_floor(reduced, context.memory);
  SolverCost forecast = cost_of_floor(floor);
  forecast.search =
      floor.lookups(reduced) * blind_lookups_per_estimate * lookup_steps + matches.unfiltered;
  forecast.blind = true;
  return forecast;
}

SolverCost forecast_guided(const ReducedProblem& reduced, const Matches& matches,
                           const SolverContext& context) {
  const Floor floor = guided_floor(reduced, context.memory);
  const Cost reach = Reach::cost(reduced);
  SolverCost forecast = cost_of_floor(floor);
  forecast.bytes += reach.bytes;
  forecast.setup += reach.steps;
  const double lookups =
      std::min(matches.unfiltered * static_cast<double>(reduced.size()), floor.lookups(reduced));
  forecast.search = lookups * lookup_steps + matches.unfiltered;
  return forecast;
}

SolverWork start_blind(const ReducedPointer& reduced, const SolverCost& /*forecast*/,
                       const SolverContext& context) {
  return start_walk(reduced, blind_floor(*reduced, context.memory), Guide::bounds, context);
}

SolverWork start_guided(const ReducedPointer& reduced, const SolverCost& /*forecast*/,
                        const SolverContext& context) {
  return start_walk(reduced, guided_floor(*reduced, context.memory), Guide::reach, context);
}

Floor scout_floor(const ReducedProblem& reduced, double memory) {
  return {reduced, most_scout_entries, memory};
}

bool is_guided_by_endings(const ReducedProblem& reduced, const SolverContext& context) {
  return EndingTable::cost(reduced).bytes <= context.memory * endings_share_of_memory;
}

// A guide leaves hardly any dead ends, so then the search is forecast as that of `table` is.
SolverCost forecast_scout(const ReducedProblem& reduced, const Matches& matches,
                          const SolverContext& context) {
  SolverCost forecast = cost_of_floor(scout_floor(reduced, context.memory));
  forecast.search = HUGE_VAL;
  forecast.blind = true;
  if (is_guided_by_endings(reduced, context)) {
    const Cost table = EndingTable::cost(reduced);
    forecast.bytes += table.bytes;
    forecast.setup += table.steps;
    forecast.search = (1 + matches.unfiltered) * static_cast<double>(reduced.size()) * lookup_steps;
  }
  return forecast;
}

SolverWork start_scout(const ReducedPointer& reduced, const SolverCost& /*forecast*/,
                       const SolverContext& context) {
  return start_walk(reduced, scout_floor(*reduced, context.memory),
                    is_guided_by_endings(*reduced, context) ? Guide::by_ending : Guide::bounds,
                    context);
}

}  // namespace

SolverWork start_walk(const ReducedPointer& reduced, const Floor& floor, Guide guide,
                      const SolverContext& context) {
  const auto reach = guide == Guide::reach ? std::make_shared<Reach>(*reduced) : nullptr;
  const auto by_ending =
      guide == Guide::by_ending ? std::make_shared<EndingTable>(*reduced) : nullptr;
  const auto tree = std::make_shared<const Tree>(reduced, floor.items, reach, by_ending);
  const auto leaves = std::make_shared<FloorLeaves>(*tree, floor, context);
  BuildSteps tables = leaves->build_steps(context.supervisor);
  if (reach) append(tables, reach->build_steps(context.supervisor));
  if (by_ending) append(tables, by_ending->build_steps(context.supervisor));
  return {std::move(tables), tree_jobs(tree, leaves, context)};
}

const ListSolver depth_first{.name = "dfs",
                             .forecast = forecast_blind,
                             .start = start_blind,
                             .step_cost = 35,
                             .step_cost_per_column = 20,
                             .always_fits = true,
                             .walks_heaviest_first = true,
                             .narrows = true};

const ListSolver scouting_walk{.name = "dfs",
                               .forecast = forecast_scout,
                               .start = start_scout,
                               .step_cost = 35,
                               .step_cost_per_column = 20,
                               .walks_heaviest_first = true,
                               .narrows = true};

const ListSolver table_walk{.name = "table",
                            .forecast = forecast_guided,
                            .start = start_guided,
                            .step_cost = 35,
                            .step_cost_per_column = 20,
                            .emits_steadily = true,
                            .walks_heaviest_first = true,
                            .narrows = true};

}  // namespace sumforge::kernels
