#include "kernels/lists/reduced_problem.hpp"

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

// Reverses the items' order. In a tied group it is still the last that is chosen first.
void reverse_groups(std::span<Item> items) {
  for_each_group(items, [](std::span<Item> group) { std::reverse(group.begin(), group.end()); });
  std::reverse(items.begin(), items.end());
}

// From now on these items are in unless they are chosen. A tied group loses its members in the
// opposite order to that in which it gains them.
void invert(ReducedProblem& reduced, std::span<Item> items) {
  for_each_group(items, [](std::span<Item> group) {
    for (std::size_t i = 0; i < group.size() / 2; ++i)
      std::swap(group[i].bit, group[group.size() - 1 - i].bit);
  });
  for (const Item& item : items) flip(reduced.base, item.bit);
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
    reduced.sums = reduced.sums + item.weight;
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
  reduced.sums = down ? reduced.sums.mirrored(length * heaviest) : reduced.sums - length * lightest;
  for (Item& item : items) item.weight = down ? heaviest - item.weight : item.weight - lightest;
  if (down) reverse_groups(items);
}

// Chooses the items to leave out instead, if those are fewer or lighter.
void complement_if_smaller(ReducedProblem& reduced) {
  const Sum total = Totals(reduced.items).all();
  const bool smaller = reduced.by_length ? 2 * reduced.length() > reduced.size()
                                         : total - reduced.sums.lo < reduced.sums.hi;
  if (!smaller) return;
  invert(reduced, reduced.items);
  reduced.sums = reduced.sums.mirrored(total);
  reduced.lengths = reduced.lengths.mirrored(reduced.size());
}

void divide_by_common_factor(ReducedProblem& reduced) {
  Sum factor = 0;
  for (const Item& item : reduced.items) {
    if (factor != 1) factor = gcd(factor, item.weight);
  }
  if (factor <= 1) return;
  for (Item& item : reduced.items) item.weight /= factor;
  reduced.sums = divided(reduced.sums, factor);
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

// False if no sum is left.
bool clip(ReducedProblem& reduced) {
  if (!reduced.by_length) reduced.lengths = {0, reduced.size()};
  reduced.sums = reduced.sums & Totals(reduced.items).reach(reduced.lengths);
  return !reduced.sums.empty();
}

}  // namespace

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
  assert(reduced.items.empty() || reduced.items.front().weight >= 0);
  assert(std::ranges::is_sorted(reduced.items, {}, &Item::weight));
  return reduced;
}

}  // namespace sumforge::kernels
