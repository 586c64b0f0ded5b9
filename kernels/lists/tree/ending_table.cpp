#include "kernels/lists/tree/ending_table.hpp"

#include <array>
#include <cmath>

namespace sumforge::kernels {
namespace {

// An entry that has no subset is this far out, on either side. Two such numbers can be added.
constexpr std::int32_t beyond_ending_sums = (1 << 30) - 1;
constexpr double steps_per_ending = 2.5;

}  // namespace

Cost EndingTable::cost(const ReducedProblem& reduced) {
  if (reduced.sums.hi >= beyond_ending_sums || !has_telling_endings(reduced))
    return {HUGE_VAL, HUGE_VAL};
  const auto each = static_cast<double>((reduced.length() + 1) * endings);
  double bundles = 0;
  for (const Item& item : reduced.items) bundles += std::bit_width(item.copies);
  return {each * static_cast<double>((reduced.size() + 1) * sizeof(Extremes)),
          each * bundles * steps_per_ending};
}

BuildSteps EndingTable::build_steps(Supervisor& supervisor) {
  return {{1, [this, &supervisor](std::size_t) { build(supervisor); }}};
}

void EndingTable::build(Supervisor& supervisor) {
  const std::size_t each = lengths_ * endings;
  table_ = {(reduced_.items.size() + 1) * each, supervisor};
  std::fill_n(row(0, 0), each, Extremes{beyond_ending_sums, -beyond_ending_sums});
  *row(0, 0) = {0, 0};
  for (std::size_t items = 1; const Item& item : reduced_.items) {
    supervisor.poll();
    std::copy_n(row(items - 1, 0), each, row(items, 0));
    for_each_bundle(item.copies, [&](Length uses) {
      if (uses * item.weight <= reduced_.sums.hi)
        add_bundle(items, uses * item.weight,
                   reduced_.by_length ? static_cast<std::size_t>(uses) : 0);
    });
    ++items;
  }
}

void EndingTable::add_bundle(std::size_t items, Sum weight, std::size_t uses) {
  const auto added = static_cast<std::int32_t>(weight);
  const auto ceiling = static_cast<std::int32_t>(reduced_.sums.hi + 1);
  const std::size_t turn = endings - ending_of(weight);
  for (std::size_t length = lengths_; length-- > uses;) {
    // Entry e of this copy is the one whose ending becomes e when the weight is added.
    std::array<Extremes, endings> shorter;
    const Extremes* const from = row(items, length - uses);
    std::rotate_copy(from, from + turn, from + endings, shorter.begin());
    Extremes* const to = row(items, length);
    for (std::size_t ending = 0; ending < endings; ++ending) {
      const auto [least, greatest] = shorter[ending];
      to[ending].lo = std::min(to[ending].lo, least + added);
      to[ending].hi =
          std::max(to[ending].hi, greatest < 0 ? greatest : std::min(ceiling, greatest + added));
    }
  }
}

}  // namespace sumforge::kernels
