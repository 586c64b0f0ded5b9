#include "kernels/lists/depth_first.hpp"

#include <cmath>

#include "kernels/lists/estimate.hpp"
#include "kernels/lists/floor_table.hpp"
#include "kernels/lists/table_size.hpp"
#include "kernels/lists/tree_jobs.hpp"

namespace sumforge::kernels {
namespace {

// Here `dfs` is the blind search, and `table` the one that is guided by a Reach.
//
// The forecast: a lookup that misses the cache, and an entry of the floor's table.
constexpr double lookup_steps = 30;
constexpr double entry_steps = 50;
// A blind search makes this many times the lookups that are estimated.
constexpr double blind_lookups_per_estimate = 2;
// A length can be split between the floor and the rest in several ways. The estimate is for the
// likeliest, and this factor allows for the others.
constexpr double splits_of_a_length = 3;

// Each entry saves a blind search work, until the table is so large that every lookup is slow. With
// a Reach, entries only make the output come in bulk, and the Reach needs most of the memory.
constexpr double most_blind_entries = 1 << 20;
constexpr double most_guided_entries = 1 << 16;
constexpr double guided_share_of_memory = 0.25;
constexpr double most_floor_bytes = 1e8;

// The lightest items, whose subsets are tabulated.
struct Floor {
  // Takes items until the table has about as many entries as the walk has lookups, or `most`.
  Floor(const ReducedProblem& reduced, double most, double memory)
      : entry_bytes(index_bytes_per_sum + 2 * (sizeof(Sum) + sizeof(Code)) +
                    static_cast<double>(reduced.words() * sizeof(Word))) {
    const double all = estimate_subsets(reduced, reduced.items, {0, reduced.sums.hi}, std::nullopt);
    const std::vector<ItemGroup> groups = groups_of(reduced.items);
    const Length free_items = reduced.repeats ? std::ssize(groups) : reduced.size();
    const double useful = reduced.by_length
                              ? std::min(all, choices(reduced.uses(), free_items, reduced.length()))
                              : all;
    // With repeats, most pairs of an entry and a lookup are too heavy, so there are more of each.
    const double balanced = reduced.repeats ? std::pow(useful, 2.0 / 3) : std::sqrt(useful);
    most = std::min({most, 2 * balanced, std::min(memory, most_floor_bytes) / entry_bytes});
    TableSize size(reduced);
    for (const ItemGroup& group : groups) {
      size = size.with(group);
      if (size.subsets() > most || !size.can_be_tabulated()) break;
      items += group.items.size();
      uses += group.copies;
      total += group.total();
      entries = size.subsets();
    }
  }

  // For a search without a Reach.
  double lookups(const ReducedProblem& reduced) const {
    const auto heavy = std::span(reduced.items).subspan(items);
    const Sums sums{reduced.sums.lo - total, reduced.sums.hi};
    if (!reduced.by_length) return 1 + estimate_subsets(reduced, heavy, sums, std::nullopt);
    const Length most = std::min(reduced.length(), uses_of(heavy));
    const Length light = reduced.length() * uses / std::max<Length>(reduced.uses(), 1);
    return 1 + splits_of_a_length *
                   estimate_subsets(reduced, heavy, sums, std::min(most, reduced.length() - light));
  }

  SolverCost forecast() const {
    return {.bytes = entries * entry_bytes,
            .setup = entries * entry_steps,
            .layout = "floor " + std::to_string(items)};
  }

  double entry_bytes;
  std::size_t items = 0;
  Length uses = 0;
  double entries = 1;
  Sum total = 0;
};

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
    return lookups * (1 + hit * floor_.entries);
  }

 private:
  const Tree& tree_;
  Simd simd_;
  Floor floor_;
  FloorTable table_;
};

SolverWork start_walk(const std::shared_ptr<const ReducedProblem>& reduced, const Floor& floor,
                      const std::shared_ptr<Reach>& reach, const SolverContext& context) {
  const auto tree = std::make_shared<const Tree>(reduced, floor.items, reach);
  const auto leaves = std::make_shared<FloorLeaves>(*tree, floor, context);
  BuildSteps tables = leaves->build_steps(context.supervisor);
  if (reach) append(tables, reach->build_steps(context.supervisor));
  return {std::move(tables), tree_jobs(tree, leaves, context)};
}

Floor blind_floor(const ReducedProblem& reduced, double memory) {
  return {reduced, most_blind_entries, memory};
}

Floor guided_floor(const ReducedProblem& reduced, double memory) {
  return {reduced, most_guided_entries, memory * guided_share_of_memory};
}

SolverCost forecast_blind(const ReducedProblem& reduced, const Matches& matches,
                          const SolverContext& context) {
  const Floor floor = blind_floor(reduced, context.memory);
  SolverCost forecast = floor.forecast();
  forecast.search =
      floor.lookups(reduced) * blind_lookups_per_estimate * lookup_steps + matches.unfiltered;
  forecast.blind = true;
  return forecast;
}

SolverCost forecast_guided(const ReducedProblem& reduced, const Matches& matches,
                           const SolverContext& context) {
  const Floor floor = guided_floor(reduced, context.memory);
  const Cost reach = Reach::cost(reduced);
  SolverCost forecast = floor.forecast();
  forecast.bytes += reach.bytes;
  forecast.setup += reach.steps;
  const double lookups =
      std::min(matches.unfiltered * static_cast<double>(reduced.size()), floor.lookups(reduced));
  forecast.search = lookups * lookup_steps + matches.unfiltered;
  return forecast;
}

SolverWork start_blind(const std::shared_ptr<const ReducedProblem>& reduced,
                       const SolverContext& context) {
  return start_walk(reduced, blind_floor(*reduced, context.memory), nullptr, context);
}

SolverWork start_guided(const std::shared_ptr<const ReducedProblem>& reduced,
                        const SolverContext& context) {
  return start_walk(reduced, guided_floor(*reduced, context.memory),
                    std::make_shared<Reach>(*reduced), context);
}

TreeOrder blind_order(const ReducedProblem& reduced, double memory) {
  return {blind_floor(reduced, memory).items, false};
}

TreeOrder guided_order(const ReducedProblem& reduced, double memory) {
  return {guided_floor(reduced, memory).items, true};
}

}  // namespace

const ListSolver depth_first{"dfs", forecast_blind, start_blind, false, blind_order};
const ListSolver table_walk{"table", forecast_guided, start_guided, false, guided_order, true};

}  // namespace sumforge::kernels
