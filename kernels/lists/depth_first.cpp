#include "kernels/lists/depth_first.hpp"

#include <cmath>

#include "kernels/lists/estimate.hpp"
#include "kernels/lists/floor_table.hpp"
#include "kernels/lists/subset_list.hpp"
#include "kernels/lists/tree_jobs.hpp"

namespace sumforge::kernels {
namespace {

constexpr double lookup_steps = 30;

// The lightest items, whose subsets are tabulated.
struct Floor {
  // About as many entries as lookups that are left, up to `most`.
  Floor(const Instance& instance, double most, double memory)
      : entry_bytes(SumIndex::bytes_per_sum + 2 * (sizeof(Sum) + sizeof(Code)) +
                    static_cast<double>(instance.words() * sizeof(Word))) {
    const double all = estimate_subsets(instance.items, {0, instance.sums.hi}, std::nullopt);
    const double useful =
        instance.by_length ? std::min(all, choices(instance.size(), instance.length())) : all;
    most = std::min({most, 2 * std::sqrt(useful), std::min(memory, 1e8) / entry_bytes});
    while (items < instance.items.size()) {
      const std::size_t group = instance.group_size(items);
      const double more = entries * static_cast<double>(group + 1);
      if (more > most || items + group > SubsetList<Sum>::most_items) break;
      for (const std::size_t end = items + group; items < end; ++items)
        total += instance.items[items].weight;
      entries = more;
    }
  }

  // For a search without a Reach.
  double lookups(const Instance& instance) const {
    const auto heavy = std::span(instance.items).subspan(items);
    const Sums sums{instance.sums.lo - total, instance.sums.hi};
    if (!instance.by_length) return 1 + estimate_subsets(heavy, sums, std::nullopt);
    const Length most = std::min(instance.length(), std::ssize(heavy));
    const Length light =
        instance.length() * static_cast<Length>(items) / std::max<Length>(instance.size(), 1);
    return 1 + 3 * estimate_subsets(heavy, sums, std::min(most, instance.length() - light));
  }

  Forecast forecast() const { return {entries * entry_bytes, entries * 50}; }

  double entry_bytes;
  std::size_t items = 0;
  double entries = 1;
  Sum total = 0;
};

class FloorEnding final : public Ending {
 public:
  FloorEnding(const Tree& tree, const Floor& floor, const Workshop& workshop)
      : tree_(tree),
        simd_(workshop.simd),
        floor_(floor),
        table_(tree.instance(), floor.items, workshop.supervisor) {}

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
    if (tree_.instance().by_length) {
      const Length heavy = branch.items - static_cast<Length>(floor_.items);
      lookups = std::min(lookups, 2 * choices(heavy, std::min(branch.length, heavy / 2)));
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

JobSource start_walk(const std::shared_ptr<const Instance>& instance, const Floor& floor,
                     std::optional<Reach> reach, const Workshop& workshop) {
  auto tree = std::make_shared<const Tree>(instance, floor.items, std::move(reach));
  return tree_jobs(tree, std::make_shared<FloorEnding>(*tree, floor, workshop),
                   workshop.supervisor);
}

// Each entry saves a blind search work. With a Reach, entries only make the output come in bulk.
Floor blind_floor(const Instance& instance, double memory) { return {instance, 1 << 20, memory}; }
Floor guided_floor(const Instance& instance, double memory) {
  return {instance, 1 << 16, memory / 4};
}

Forecast forecast_blind(const Instance& instance, double matches, double memory) {
  const Floor floor = blind_floor(instance, memory);
  Forecast forecast = floor.forecast();
  forecast.search = floor.lookups(instance) * 2 * lookup_steps + matches;
  forecast.blind = true;
  return forecast;
}

Forecast forecast_guided(const Instance& instance, double matches, double memory) {
  const Floor floor = guided_floor(instance, memory);
  const Cost reach = Reach::cost(instance);
  Forecast forecast = floor.forecast();
  forecast.bytes += reach.bytes;
  forecast.setup += reach.steps;
  const double lookups =
      std::min(matches * static_cast<double>(instance.size()), floor.lookups(instance));
  forecast.search = lookups * lookup_steps + matches;
  return forecast;
}

JobSource start_blind(const std::shared_ptr<const Instance>& instance, const Workshop& workshop) {
  const Floor floor = blind_floor(*instance, workshop.memory);
  return start_walk(instance, floor, std::nullopt, workshop);
}

JobSource start_guided(const std::shared_ptr<const Instance>& instance, const Workshop& workshop) {
  const Floor floor = guided_floor(*instance, workshop.memory);
  Reach reach(*instance, workshop.supervisor);
  return start_walk(instance, floor, std::move(reach), workshop);
}

TreeOrder blind_order(const Instance& instance, double memory) {
  return {blind_floor(instance, memory).items, false};
}

TreeOrder guided_order(const Instance& instance, double memory) {
  return {guided_floor(instance, memory).items, true};
}

}  // namespace

const Method depth_first{"dfs", forecast_blind, start_blind, false, blind_order};
const Method table_walk{"table", forecast_guided, start_guided, false, guided_order};

}  // namespace sumforge::kernels
