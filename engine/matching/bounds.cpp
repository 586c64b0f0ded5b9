#include "engine/matching/bounds.hpp"

namespace sumforge::engine {
namespace {

// The bound is a sum of fewer than 2^18 terms that are not negative and come to about 2^16 at most,
// where it matters. So its rounding error is below 2^18 * 2^16 * 2^-53, and far below this.
constexpr double rounding_margin = 1e-4;

// The steps aim at a bound this far below the number needed. They shrink whenever so many in a row
// gain nothing, until they are too small to matter.
constexpr double aimed_gap = 0.5;
constexpr int steps_before_shrinking = 15;
constexpr double least_step_factor = 0.01;

}  // namespace

double steps_to_scan(std::span<const OpenTarget> open) {
  constexpr double steps_per_target = 50;
  constexpr double steps_per_item = 3;
  double steps = 0;
  for (const OpenTarget& target : open) {
    const auto items = static_cast<double>(std::ssize(target.candidates) * (target.shortest + 1));
    steps += steps_per_target + steps_per_item * items;
  }
  return steps;
}

void TotalsBound::find_usable(std::span<const OpenTarget> open) {
  for (const std::uint32_t item_class : usable_) users_[item_class] = 0;
  usable_.clear();
  const auto add = [&](std::uint32_t item_class) {
    if (users_[item_class]++ == 0) usable_.push_back(item_class);
  };
  ClassRange unlisted{UINT32_MAX, 0};
  for (const OpenTarget& target : open) {
    if (!target.complete) {
      const ClassRange eligible = problem_.targets[target.index].eligible;
      unlisted = {std::min(unlisted.first, eligible.first), std::max(unlisted.last, eligible.last)};
      continue;
    }
    for (const Candidate* candidate : target.candidates) {
      for (const Use use : candidate->uses) add(use.item_class);
    }
  }
  for (std::uint32_t item_class = unlisted.first; item_class < unlisted.last; ++item_class)
    add(item_class);
}

bool TotalsBound::rules_out(std::span<const OpenTarget> open, int needed,
                            std::span<const int> room) {
  find_usable(open);
  Sum items = 0;
  Sums reach{0, 0};
  for (const std::uint32_t item_class : usable_) {
    const Sum total = problem_.items[item_class].value * room[item_class];
    (total < 0 ? reach.lo : reach.hi) += total;
    items += room[item_class];
  }
  const auto sums = [&](const OpenTarget& target) { return problem_.targets[target.index].sums; };
  const auto shortest =
      least_total(open, needed, [](const OpenTarget& each) { return each.shortest; });
  if (!shortest || shortest->first > items) return true;
  const Sum least =
      least_total(open, needed, [&](const OpenTarget& each) { return sums(each).lo; })->first;
  const Sum most =
      -least_total(open, needed, [&](const OpenTarget& each) { return -sums(each).hi; })->first;
  slack_ =
      std::ranges::all_of(open, &OpenTarget::complete) ? reach.hi - least : kernels::beyond_any_sum;
  return least > reach.hi || most < reach.lo;
}

std::optional<std::uint32_t> TotalsBound::scarce_class(std::span<const int> room,
                                                       std::size_t limit) const {
  std::optional<std::uint32_t> scarcest;
  for (const std::uint32_t item_class : usable_) {
    if (users_[item_class] >= limit ||
        problem_.items[item_class].value * room[item_class] <= slack_)
      continue;
    scarcest = item_class;
    limit = users_[item_class];
  }
  return scarcest;
}

double PriceBound::bound(std::span<const OpenTarget> open, std::span<const std::uint32_t> classes,
                         std::span<const int> room) {
  double total = 0;
  for (const std::uint32_t item_class : classes) {
    total += prices_[item_class] * room[item_class];
    unsold_[item_class] = room[item_class];
  }
  for (const OpenTarget& target : open) {
    if (!target.complete) {
      total += target.left;  // it may have a candidate that costs nothing
      continue;
    }
    const Candidate* cheapest = nullptr;
    double least = 1;
    for (const Candidate* candidate : target.candidates) {
      if (const double price = price_of(*candidate); price < least)
        std::tie(cheapest, least) = std::pair(candidate, price);
    }
    total += (1 - least) * target.left;
    if (cheapest == nullptr) continue;
    for (const Use use : cheapest->uses) unsold_[use.item_class] -= 1.0 * target.left * use.count;
  }
  return total;
}

bool PriceBound::rules_out(std::span<const OpenTarget> open, int needed, std::span<const int> room,
                           std::span<const std::uint32_t> classes, int steps, Effort& effort) {
  const double work = steps_to_scan(open) + static_cast<double>(classes.size());
  double factor = 1;
  double lowest = HUGE_VAL;
  for (int fruitless = 0; steps > 0 && factor > least_step_factor; --steps) {
    effort.spend(work);
    const double most = bound(open, classes, room);
    if (most < needed - rounding_margin) return true;
    fruitless = most < lowest ? 0 : fruitless + 1;
    lowest = std::min(lowest, most);
    if (fruitless > 0 && fruitless % steps_before_shrinking == 0) factor /= 2;

    double squares = 0;
    for (const std::uint32_t item_class : classes) {
      const double unsold = unsold_[item_class];
      if (unsold < 0 || prices_[item_class] > 0) squares += unsold * unsold;
    }
    if (squares == 0) break;
    const double step = factor * (most - needed + aimed_gap) / squares;
    for (const std::uint32_t item_class : classes)
      prices_[item_class] = std::clamp(prices_[item_class] - step * unsold_[item_class], 0.0, 1.0);
  }
  return false;
}

}  // namespace sumforge::engine
