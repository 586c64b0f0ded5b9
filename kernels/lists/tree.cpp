#include "kernels/lists/tree.hpp"

#include <bitset>
#include <cmath>
#include <numeric>

namespace sumforge::kernels {

Tree::Tree(std::shared_ptr<const ReducedProblem> reduced, Length floor,
           std::shared_ptr<const Reach> reach)
    : reduced_(std::move(reduced)),
      totals_(reduced_->items),
      floor_(floor),
      reach_(std::move(reach)) {
  if (!reach_ && reduced_->size() - floor > few_items) tabulate_residues();
  tabulate_masses();
}

void Tree::tabulate_residues() {
  items_for_residue_.assign(modulus, reduced_->size() + 1);
  items_for_residue_[0] = 0;
  std::bitset<modulus> reached(1);
  std::vector<std::size_t> missing(modulus - 1);
  std::iota(missing.begin(), missing.end(), 1);
  for (Length index = 0; index < reduced_->size() && !missing.empty(); ++index) {
    const auto shift = static_cast<std::size_t>(item(index).weight % modulus);
    const auto more = reached | reached << shift | reached >> (modulus - shift);
    if (std::exchange(reached, more) == more) continue;
    // Without a branch, since which of them are reached is as good as random.
    std::size_t kept = 0;
    for (const std::size_t residue : missing) {
      items_for_residue_[residue] = reached[residue] ? index + 1 : reduced_->size() + 1;
      missing[kept] = residue;
      kept += reached[residue] ? 0 : 1;
    }
    missing.resize(kept);
  }
}

void Tree::tabulate_masses() {
  for (std::size_t i = 1; i < tilts; ++i) {
    tilt_[i] = std::exp2(i) / static_cast<double>(reduced_->sums.hi + 1);
  }
  mass_.resize(static_cast<std::size_t>(floor_) + 1);
  for (Length index = floor_; index < reduced_->size(); ++index) {
    std::array<float, tilts> mass = mass_.back();
    for (std::size_t i = 0; i < tilts; ++i) {
      mass[i] += std::log2(
          1 + std::exp2(static_cast<float>(-tilt_[i] * static_cast<double>(item(index).weight))));
    }
    mass_.push_back(mass);
  }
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
  const Length lowest = std::max(floor_, others);
  const Length end =
      first_where(lowest, branch.items, [&](Length top) { return item(top).weight > room; });
  if (reach_)
    return {std::max<Length>(lowest, reach_->items_for(branch.sums.lo, branch.length) - 1),
            end - 1};
  const auto suffices = [&](Length top) {
    return totals_.lightest(top + 1) - (by_length ? totals_.lightest(top - others) : 0) >=
           branch.sums.lo;
  };
  return {first_where(lowest, end, suffices), end - 1};
}

bool Tree::plausible(const Branch& branch) const {
  if (reach_) return reach_->items_for(branch.sums.lo, branch.length) <= branch.items;
  const Sums sums = branch.sums & Sums{0, beyond_any_sum};
  if (items_for_residue_.empty() || sums.size() > most_sums_tried) return true;
  for (Sum sum = sums.lo; sum <= sums.hi; ++sum) {
    if (items_for_residue_[static_cast<std::size_t>(sum % modulus)] <= branch.items) return true;
  }
  return false;
}

// Chernoff's bound on the subsets that do not overshoot, or whose complements do not.
double Tree::size_bits(const Branch& branch) const {
  const auto slack = static_cast<double>(
      std::min(branch.sums.hi, totals_.lightest(branch.items) - branch.sums.lo));
  return std::transform_reduce(
      tilt_.begin(), tilt_.end(), mass_[static_cast<std::size_t>(branch.items)].begin(), HUGE_VAL,
      [](double a, double b) { return std::min(a, b); },
      [slack](double tilt, float mass) { return tilt * slack + mass; });
}

}  // namespace sumforge::kernels
