#include "kernels/lists/mitm/half_count.hpp"

#include <array>
#include <cassert>
#include <cmath>

#include "kernels/big.hpp"
#include "kernels/build_steps.hpp"
#include "kernels/lists/tables/codes.hpp"
#include "kernels/poll_timer.hpp"

namespace sumforge::kernels {
namespace {

// The two halves take at most this share of the memory, and each has at most this many sums.
constexpr double halves_share_of_memory = 0.5;
constexpr double most_half_sums = 0x1p28;
// Sums up to here can be added in 64 bits.
constexpr double greatest_narrow_key = 0x1p61;
constexpr std::size_t most_halved_groups = 80;

// The forecast has these times for each sum: to merge it in, and to pass it.
constexpr double merge_steps = 5;
constexpr double pass_steps = 4;

// How the groups are shared out. With a length, each use weighs `offset` more, which outweighs all
// the sums, so that the length is just another range of sums.
struct HalfPlan {
  HalfPlan(const ReducedProblem& reduced, double memory) {
    const Sum total = Totals(reduced.items).all();
    std::vector<ItemGroup> groups = groups_of(reduced.items);
    fits = groups.size() <= most_halved_groups && can_add_offsets(total, reduced.uses());
    if (!fits) return;
    offset = reduced.by_length ? total + 1 : 0;
    is_wide = static_cast<double>(total + offset * reduced.uses()) > greatest_narrow_key;
    // A half is merged in place, unless a group has copies. That takes a second array.
    const double arrays = reduced.has_ties() ? 3 : 2;
    const double each = arrays * (is_wide ? sizeof(Sum) : sizeof(std::int64_t));
    const double most = std::min(most_half_sums, memory * halves_share_of_memory / each);
    std::ranges::stable_sort(groups, std::greater(), &ItemGroup::copies);
    for (const ItemGroup& group : groups) {
      const auto ways = static_cast<double>(group.copies + 1);
      const std::size_t smaller = sizes[0] <= sizes[1] ? 0 : 1;
      const std::size_t part = sizes[smaller] * ways <= most ? smaller : 2;
      parts[part].push_back(group);
      sizes[part] *= ways;
      if (part < 2) merged += sizes[part] * ways / 2;
    }
    bytes = each * std::max(sizes[0], sizes[1]);
  }

  /// These have the left half, the right half, and the groups whose choices take a pass each.
  std::array<std::vector<ItemGroup>, 3> parts;
  std::array<double, 3> sizes{1, 1, 1};
  /// The sums that are written while the halves are made.
  double merged = 0;
  double bytes = 0;
  Sum offset = 0;
  bool is_wide = false;
  bool fits = false;
};

template <class Key>
class HalfCounter {
 public:
  HalfCounter(const ReducedProblem& reduced, const HalfPlan& plan, Supervisor& supervisor)
      : plan_(plan),
        supervisor_(supervisor),
        timer_(supervisor),
        wanted_(reduced.sums + reduced.length() * plan.offset),
        left_(sorted_sums(0)),
        right_(sorted_sums(1)) {}

  mpz_class count() { return count_choices(plan_.parts[2], wanted_); }

 private:
  // Returns the sums of a half that do not exceed the greatest that is wanted.
  TableArray<Key> sorted_sums(std::size_t half) {
    TableArray<Key> sums(static_cast<std::size_t>(plan_.sizes[half]), supervisor_);
    sums[0] = 0;
    std::size_t size = 1;
    for (const ItemGroup& group : plan_.parts[half]) {
      const auto weight = static_cast<Key>(group.weight + plan_.offset);
      TableArray<Key> without = sums.part(0, size);
      if (group.copies > 1) {
        without = {size, supervisor_};
        std::copy_n(sums.begin(), size, without.begin());
      }
      for (Length use = 0; use < group.copies; ++use)
        size = merge_shifted(without, weight, sums.data(), size);
    }
    return sums.part(0, size);
  }

  // Replaces the first `size` of `sums` by `without` and themselves plus `weight`, in order. It
  // writes from the top down, so never over a sum that is still to be read. Returns the new size.
  std::size_t merge_shifted(std::span<const Key> without, Key weight, Key* sums, std::size_t size) {
    auto shifted = static_cast<std::size_t>(
        std::upper_bound(sums, sums + size, static_cast<Key>(wanted_.hi) - weight) - sums);
    std::size_t plain = without.size();
    const std::size_t merged = plain + shifted;
    while (shifted > 0 && plain > 0) {
      const std::size_t steps = std::min({shifted, plain, PollTimer::stretch});
      for (std::size_t step = 0; step < steps; ++step) {
        const Key one = without[plain - 1];
        const Key other = sums[shifted - 1] + weight;
        sums[plain + shifted - 1] = std::max(one, other);
        plain -= one > other ? 1 : 0;
        shifted -= one > other ? 0 : 1;
      }
      timer_.add(steps);
    }
    // `without` begins with zero and a tie goes to the other list, so only it can have any left.
    if (without.data() != sums) std::copy_n(without.begin(), plain, sums);
    return merged;
  }

  mpz_class count_choices(std::span<const ItemGroup> groups, Sums sums) {
    if (sums.hi < 0) return 0;
    if (groups.empty()) return mpz_class(pairs_up_to(sums.hi)) - pairs_up_to(sums.lo - 1);
    mpz_class count;
    for (Length uses = 0; uses <= groups[0].copies; ++uses)
      count += count_choices(groups.subspan(1), sums - uses * (groups[0].weight + plan_.offset));
    return count;
  }

  std::uint64_t pairs_up_to(Sum bound) {
    const auto most = static_cast<Key>(bound);
    std::uint64_t pairs = 0;
    std::size_t left = 0;
    for (std::size_t right = bound < 0 ? 0 : right_.size(); left < left_.size() && right > 0;) {
      const std::size_t steps = std::min({left_.size() - left, right, PollTimer::stretch});
      for (std::size_t step = 0; step < steps; ++step) {
        const std::size_t fits = left_[left] + right_[right - 1] <= most ? 1 : 0;
        pairs += fits * right;
        left += fits;
        right -= 1 - fits;
      }
      timer_.add(steps);
    }
    return pairs;
  }

  const HalfPlan& plan_;
  Supervisor& supervisor_;
  PollTimer timer_;
  Sums wanted_;
  TableArray<Key> left_;
  TableArray<Key> right_;
};

}  // namespace

mpz_class count_by_halves(const ReducedProblem& reduced, Supervisor& supervisor) {
  const HalfPlan plan(reduced, supervisor.memory());
  assert(plan.fits);
  return plan.is_wide ? HalfCounter<Sum>(reduced, plan, supervisor).count()
                      : HalfCounter<std::int64_t>(reduced, plan, supervisor).count();
}

Cost cost_of_halves(const ReducedProblem& reduced, const Supervisor& supervisor) {
  const HalfPlan plan(reduced, supervisor.memory());
  if (!plan.fits) return {HUGE_VAL, HUGE_VAL};
  const double passes = plan.sizes[2] * (plan.sizes[0] + plan.sizes[1]);
  return {plan.bytes, (plan.merged * merge_steps + passes * pass_steps) * (plan.is_wide ? 2 : 1)};
}

}  // namespace sumforge::kernels
