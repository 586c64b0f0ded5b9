#include "kernels/lists/model/reduced_problem.hpp"

#include <algorithm>
#include <cassert>

namespace sumforge::kernels {
namespace {

// Calls `visit` with each group of tied items. An item that is tied to none is a group of one.
template <class Visit>
void for_each_group(std::span<Item> items, Visit visit) {
  for (std::size_t first = 0; first < items.size();) {
    const std::span group = items.subspan(first, group_size(items, first));
    first += group.size();
    visit(group);
  }
}

// These change what the sums are counted in. The caller changes the weights to match.

void shift_sums(ReducedProblem& reduced, Sum added) {
  reduced.sums = reduced.sums + added;
  reduced.origin -= added * reduced.unit;
}

void mirror_sums(ReducedProblem& reduced, Sum total) {
  reduced.sums = reduced.sums.mirrored(total);
  reduced.origin += total * reduced.unit;
  reduced.unit = -reduced.unit;
}

// Reverses the items' order. In a tied group it is still the last that is chosen first.
void reverse_groups(std::span<Item> items) {
  for_each_group(items, [](std::span<Item> group) { std::reverse(group.begin(), group.end()); });
  std::reverse(items.begin(), items.end());
}

// From now on these items are in unless they are chosen. A tied group loses its members in the
// opposite order to that in which it gains them.
void invert(ReducedProblem& reduced, std::span<Item> items) {
  for_each_group(items, [](std::span<Item> group) {
    std::reverse(group.begin(), group.end());
    std::swap(group.front().tied, group.back().tied);
  });
  for (Item& item : items) {
    flip(reduced.base, item, item.copies);
    item.held ^= static_cast<std::uint32_t>(item.pattern(item.copies));
    item.inverted = !item.inverted;
  }
}

// Leaving out a negative item is taking a positive one.
void remove_signs(ReducedProblem& reduced) {
  auto& items = reduced.items;
  const auto end = std::partition_point(items.begin(), items.end(),
                                        [](const Item& item) { return item.weight < 0; });
  const std::span negatives(items.begin(), end);
  invert(reduced, negatives);
  reverse_groups(negatives);
  for (Item& item : negatives) {
    item.weight = -item.weight;
    shift_sums(reduced, item.total());
  }
  std::inplace_merge(items.begin(), end, items.end(),
                     [](const Item& a, const Item& b) { return a.weight < b.weight; });
}

// With a fixed length, weights can be measured from the lightest item up, or the heaviest down.
void measure_from_nearer_end(ReducedProblem& reduced) {
  auto& items = reduced.items;
  const Length length = reduced.length();
  const Sum lightest = items.front().weight;
  const Sum heaviest = items.back().weight;
  const bool down = length * heaviest - reduced.sums.lo < reduced.sums.hi - length * lightest;
  down ? mirror_sums(reduced, length * heaviest) : shift_sums(reduced, -length * lightest);
  for (Item& item : items) item.weight = down ? heaviest - item.weight : item.weight - lightest;
  if (down) reverse_groups(items);
}

// Chooses the items to leave out instead, if those are fewer or lighter.
void complement_if_smaller(ReducedProblem& reduced) {
  const Sum total = Totals(reduced.items).all();
  const bool smaller = reduced.by_length ? 2 * reduced.length() > reduced.uses()
                                         : total - reduced.sums.lo < reduced.sums.hi;
  if (!smaller) return;
  invert(reduced, reduced.items);
  mirror_sums(reduced, total);
  reduced.lengths = reduced.lengths.mirrored(reduced.uses());
}

void divide_by_common_factor(ReducedProblem& reduced) {
  const Sum factor = common_factor(reduced.items);
  if (factor == 1) return;
  for (Item& item : reduced.items) item.weight /= factor;
  reduced.sums = divided(reduced.sums, factor);
  reduced.unit *= factor;
}

// Removes the items that no subset can hold: those that exceed the greatest sum even if the rest of
// the length is made up of the lightest items. True if there were any.
bool drop_heavy_items(ReducedProblem& reduced) {
  if (reduced.by_length && reduced.length() == 0) reduced.items.clear();
  const Sum lightest_others =
      Totals(reduced.items).lightest(std::max<Length>(reduced.length() - 1, 0));
  return std::erase_if(reduced.items, [&](const Item& item) {
           return item.weight + lightest_others > reduced.sums.hi;
         }) > 0;
}

// Removes the uses that would exceed the length or the greatest sum.
void drop_surplus_uses(ReducedProblem& reduced) {
  for_each_group(reduced.items, [&](std::span<Item> group) {
    Sum left = reduced.by_length ? reduced.length() : uses_of(group);
    if (group[0].weight > 0) left = std::min(left, reduced.sums.hi / group[0].weight);
    for (auto item = group.rbegin(); item != group.rend(); left -= item++->copies)
      item->copies = static_cast<std::uint32_t>(std::min<Sum>(item->copies, left));
  });
  std::erase_if(reduced.items, [](const Item& item) { return item.copies == 0; });
}

// False if no sum is left.
bool clip(ReducedProblem& reduced) {
  if (!reduced.by_length) reduced.lengths = {0, reduced.uses()};
  reduced.sums = reduced.sums & Totals(reduced.items).reach(reduced.lengths);
  return !reduced.sums.empty();
}

}  // namespace

Sum common_factor(std::span<const Item> items, Sum origin) {
  Sum factor = 0;
  for (const Item& item : items) {
    if (factor != 1) factor = gcd(factor, item.weight - origin);
  }
  return std::max<Sum>(factor, 1);
}

std::optional<ReducedProblem> reduce(const Problem& problem, std::optional<Length> length) {
  ReducedProblem reduced{problem};
  reduced.by_length = length.has_value();
  if (length) {
    reduced.lengths = {*length, *length};
  } else {
    remove_signs(reduced);
  }
  // Dropping items can make the complement the smaller side, where others are too heavy.
  do {
    if (!clip(reduced)) return std::nullopt;
    complement_if_smaller(reduced);
    if (length && !reduced.items.empty()) measure_from_nearer_end(reduced);
    divide_by_common_factor(reduced);
    if (!clip(reduced)) return std::nullopt;
  } while (drop_heavy_items(reduced));
  // Only once. With two values, this and the complement would take turns, a few uses at a time.
  if (reduced.repeats) drop_surplus_uses(reduced);
  if (!clip(reduced)) return std::nullopt;
  assert(reduced.items.empty() || reduced.items.front().weight >= 0);
  assert(std::ranges::is_sorted(reduced.items, {}, &Item::weight));
  return reduced;
}

ReducedProblem with_an_item_for_each_use(ReducedProblem reduced) {
  std::vector<Item> uses;
  for (const Item& item : reduced.items) {
    for (std::uint32_t earlier = item.copies; earlier-- > 0;) {
      const std::uint32_t held = item.inverted ? item.held - earlier : item.held + earlier;
      uses.push_back({item.weight, item.bit, 1, held, earlier > 0 || item.tied, item.inverted});
    }
  }
  reduced.items = std::move(uses);
  return reduced;
}

}  // namespace sumforge::kernels
