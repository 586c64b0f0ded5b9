#include "kernels/lists/tree/tree.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "kernels/counting/bounds.hpp"
#include "kernels/lists/model/estimate.hpp"

namespace sumforge::kernels {

Tree::Tree(std::shared_ptr<const ReducedProblem> reduced, Length floor,
           std::shared_ptr<const Reach> reach, std::shared_ptr<const EndingTable> by_ending)
    : reduced_(std::move(reduced)),
      totals_(reduced_->items),
      bounds_(*reduced_),
      floor_(floor),
      reach_(std::move(reach)),
      by_ending_(std::move(by_ending)) {
  for (const ItemGroup& group : groups_of(reduced_->items)) {
    const GroupPlace place{static_cast<std::int32_t>(groups_.size()),
                           groups_.empty() ? 0 : groups_.back().number + 1};
    groups_.insert(groups_.end(), group.items.size(), place);
  }
  if (!reach_ && totals_.size() - uses_below(floor) > few_items)
    remainders_.emplace(reduced_->items);
  tabulate_masses();
}

void Tree::tabulate_masses() {
  for (std::size_t i = 1; i < tilts; ++i) {
    tilt_[i] = std::exp2(i) / static_cast<double>(reduced_->sums.hi + 1);
  }
  mass_.resize(1);
  for (Length index = floor_; index < reduced_->size(); ++index) {
    // With repeats, its group as far as it has come is one factor.
    const Length start = reduced_->repeats ? group_start(index) : index;
    const Length copies = uses_below(index + 1) - uses_below(start);
    std::array<float, tilts> mass = mass_[static_cast<std::size_t>(start - floor_)];
    for (std::size_t i = 0; i < tilts; ++i) {
      const double decay = tilt_[i] * static_cast<double>(item(index).weight);
      mass[i] += copies == 1 ? std::log2(1 + std::exp2(static_cast<float>(-decay)))
                             : static_cast<float>(log_factor(decay * std::numbers::ln2, copies) /
                                                  std::numbers::ln2);
    }
    mass_.push_back(mass);
  }
}

double Tree::choices_among(Length first, Length last, Length length) const {
  const Length uses = uses_below(last) - uses_below(first);
  if (!reduced_->repeats || uses <= 0) return choices(uses, length);
  const Length groups = groups_[static_cast<std::size_t>(last - 1)].number -
                        groups_[static_cast<std::size_t>(first)].number + 1;
  return choices(uses, groups, length);
}

Branch Tree::next_root(Sums& sums) const {
  const Sums taken{sums.lo, reach_ ? sums.lo : sums.hi};
  sums.lo = taken.hi + 1;
  return {taken, reduced_->length(), reduced_->size()};
}

// The heaviest item must leave enough for the lightest others, and need no more than the heaviest.
Lengths Tree::tops(const Branch& branch) const {
  const bool by_length = reduced_->by_length;
  if (branch.items <= floor_ || (by_length && branch.length == 0)) return {};
  const Length others = by_length ? branch.length - 1 : 0;
  const Sum room = branch.sums.hi - totals_.lightest(others);
  const Length lowest = std::max(floor_, totals_.items_with(others + 1) - 1);
  const Length end =
      first_where(lowest, branch.items, [&](Length top) { return item(top).weight > room; });
  if (reach_)
    return {std::max<Length>(lowest, reach_->items_for(branch.sums.lo, branch.length) - 1),
            end - 1};
  const auto suffices = [&](Length top) {
    return (by_length ? totals_.heaviest(top + 1, branch.length) : totals_.below(top + 1)) >=
           branch.sums.lo;
  };
  return {first_where(lowest, end, suffices), end - 1};
}

Lengths Tree::repeated_uses(const Branch& branch, Length top) const {
  return totals_.uses_as_heaviest(
      item(top), top, branch.sums,
      reduced_->by_length ? std::optional(branch.length) : std::nullopt);
}

bool Tree::plausible(const Branch& branch, bool thoroughly) const {
  if (reach_) return is_reached(branch);
  return !remainders_ || remainders_->may_reach(
                             branch.sums & Sums{0, beyond_any_sum}, branch.items,
                             thoroughly ? Sum{Remainders::modulus} : Remainders::usual_sums_tried);
}

// Chernoff's bound on the subsets that do not overshoot, or whose complements do not.
double Tree::size_bits(const Branch& branch) const {
  const auto slack =
      static_cast<double>(std::min(branch.sums.hi, totals_.below(branch.items) - branch.sums.lo));
  const auto& mass = mass_[static_cast<std::size_t>(std::max<Length>(branch.items - floor_, 0))];
  return std::transform_reduce(
      tilt_.begin(), tilt_.end(), mass.begin(), HUGE_VAL,
      [](double a, double b) { return std::min(a, b); },
      [slack](double tilt, float bits) { return tilt * slack + bits; });
}

}  // namespace sumforge::kernels
