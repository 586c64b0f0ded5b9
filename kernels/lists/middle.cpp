#include "kernels/lists/middle.hpp"

#include <cmath>
#include <random>

#include "kernels/lists/estimate.hpp"
#include "kernels/lists/slab_join.hpp"

namespace sumforge::kernels {
namespace {

// How the items are shared among the four lists, in the order of Halves::Quarter.
struct Quarters {
  Quarters(const ReducedProblem& reduced, double memory) : total(Totals(reduced.items).all()) {
    // Each item's surcharge outweighs all the sums, so a length is just another range of sums.
    surcharge = reduced.by_length ? total + 1 : 0;
    wide = static_cast<double>(total) *
               static_cast<double>(reduced.by_length ? reduced.size() + 2 : 1) >
           0x1p59;

    std::vector<std::span<const Item>> groups;
    double all_bits = 0;
    for (std::size_t first = 0; first < reduced.items.size(); first += groups.back().size()) {
      groups.emplace_back(&reduced.items[first], reduced.group_size(first));
      all_bits += std::log2(groups.back().size() + 1);
    }
    // Long inner lists make long runs, as far as the cache and the memory allow.
    const double half = all_bits / 2;
    const double inner = std::max(half / 2, std::min({half - 8, 20.0, std::log2(memory / 128)}));
    // Neighbours go to different halves, so that the two have much the same sums.
    for (const std::span<const Item> group : groups) {
      std::size_t quarter = bits[0] + bits[1] <= bits[2] + bits[3] ? 0 : 2;
      const double more = std::log2(group.size() + 1);
      if (bits[quarter + 1] + more <= inner + 0.5 || bits[quarter + 1] < bits[quarter]) ++quarter;
      items[quarter].insert(items[quarter].end(), group.begin(), group.end());
      bits[quarter] += more;
    }
    slab_bits = std::ceil(std::max(std::min(half, 15.0), std::max(bits[0], bits[2]) + 4));
  }

  bool too_long() const {
    return std::any_of(
               items.begin(), items.end(),
               [](const auto& quarter) { return quarter.size() > SubsetList<Sum>::most_items; }) ||
           slab_bits > 30 || std::max(bits[1], bits[3]) > 30;
  }
  double entries() const {
    return std::exp2(bits[0]) + std::exp2(bits[1]) + std::exp2(bits[2]) + std::exp2(bits[3]);
  }
  double job_bytes() const { return std::exp2(slab_bits) * SlabJoin<Sum>::bytes_per_entry; }

  std::array<std::vector<Item>, 4> items;
  std::array<double, 4> bits{};
  double slab_bits = 0;
  Sum total;
  Sum surcharge = 0;
  /// Whether sums need more than 64 bits.
  bool wide = false;
};

// Ranges of left sums that hold about as many subsets each, going by a fixed sample.
template <class Key>
std::vector<Interval<Key>> cut_evenly(const Halves<Key>& halves, Interval<Key> range,
                                      double subsets) {
  constexpr std::size_t samples_per_job = 16;
  const auto jobs = static_cast<std::size_t>(
      std::clamp(subsets / static_cast<double>(16 * halves.slab), 1.0, 8192.0));
  const auto& outer = halves.lists[0].sums;
  const auto& inner = halves.lists[1].sums;
  std::mt19937_64 random(jobs);
  std::vector<Key> samples(jobs * samples_per_job);
  for (Key& sample : samples) {
    sample = outer[random() % outer.size()];
    sample += inner[random() % (inner.size() - 1)];
  }
  std::sort(samples.begin(), samples.end());
  std::vector<Interval<Key>> cuts;
  for (std::size_t i = samples_per_job; i < samples.size(); i += samples_per_job) {
    if (!range.contains(samples[i])) continue;
    cuts.push_back({range.lo, samples[i]});
    range.lo = samples[i] + 1;
  }
  if (!range.empty()) cuts.push_back(range);
  return cuts;
}

template <class Key>
JobSource start_with(const ReducedProblem& reduced, const Quarters& quarters,
                     Supervisor& supervisor) {
  const Sums sums = reduced.sums + reduced.length() * quarters.surcharge;
  auto halves = std::make_shared<Halves<Key>>();
  auto& lists = halves->lists;
  for (const std::vector<Item>& items : quarters.items) {
    lists.emplace_back(items, quarters.surcharge, sums.hi, supervisor);
    halves->decoders.emplace_back(items, reduced.words());
  }
  const Sums left = Sums{0, lists[0].sums.back() + lists[1].sums.back()} &
                    Sums{sums.lo - lists[2].sums.back() - lists[3].sums.back(), sums.hi};
  const auto subsets = static_cast<double>(lists[0].sums.size() * lists[1].sums.size());
  for (const std::size_t right : {2, 3}) {
    std::reverse(lists[right].sums.begin(), lists[right].sums.end());
    std::reverse(lists[right].codes.begin(), lists[right].codes.end());
    for (Key& sum : lists[right].sums) sum = (right == 2 ? static_cast<Key>(sums.hi) : 0) - sum;
  }
  for (const std::size_t inner : {1, 3}) lists[inner].sums.push_back(Halves<Key>::sentinel);
  halves->base = reduced.base;
  halves->spread = static_cast<Key>(sums.hi - sums.lo);
  halves->slab = std::size_t{1} << static_cast<int>(quarters.slab_bits);

  const auto cuts =
      cut_evenly<Key>(*halves, {static_cast<Key>(left.lo), static_cast<Key>(left.hi)}, subsets);
  const auto slabs =
      static_cast<Key>(2 * subsets / static_cast<double>(cuts.size() * halves->slab + 1) + 1);
  return [halves, cuts, slabs, bytes = quarters.job_bytes(),
          next = std::size_t{0}]() mutable -> std::optional<Job> {
    if (next == cuts.size()) return std::nullopt;
    const auto run = [halves, slabs, cut = cuts[next++]](unsigned /*worker*/, Emitter& out) {
      SlabJoin<Key>(*halves, out).join(cut, cut.size() / slabs);
    };
    return Job{run, bytes, 1 / static_cast<double>(cuts.size())};
  };
}

SolverCost forecast_middle(const ReducedProblem& reduced, double matches, double memory) {
  const Quarters quarters(reduced, memory);
  if (quarters.too_long()) return {HUGE_VAL, HUGE_VAL, HUGE_VAL};
  std::vector<Item> half = quarters.items[1];
  half.insert(half.end(), quarters.items[0].begin(), quarters.items[0].end());
  std::stable_sort(half.begin(), half.end(),
                   [](const Item& a, const Item& b) { return a.weight < b.weight; });
  double subsets = estimate_subsets(half, {0, reduced.sums.hi}, std::nullopt);
  if (reduced.by_length) {
    double short_enough = 0;
    for (Length length = 0; length <= reduced.length(); ++length)
      short_enough += choices(std::ssize(half), length);
    subsets = std::min(subsets, short_enough);
  }
  const double entry_bytes = quarters.wide ? 32 : 20;
  return {quarters.entries() * entry_bytes + quarters.job_bytes(), quarters.entries() * 15,
          subsets * (quarters.wide ? 12 : 6) + matches * 20};
}

JobSource start_middle(const std::shared_ptr<const ReducedProblem>& reduced,
                       const SolverContext& context) {
  const Quarters quarters(*reduced, context.memory);
  return (quarters.wide ? start_with<Sum> : start_with<std::int64_t>)(*reduced, quarters,
                                                                      context.supervisor);
}

}  // namespace

const ListSolver meet_in_the_middle{"mitm", forecast_middle, start_middle};

}  // namespace sumforge::kernels
