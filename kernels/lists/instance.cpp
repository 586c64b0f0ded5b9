#include "kernels/lists/instance.hpp"

#include <algorithm>

namespace sumforge::kernels {
namespace {

// Reverses the items' order. In a tied group it is still the last that is chosen first.
void reverse_groups(std::span<Item> items) {
  for (auto first = items.begin(); first != items.end();) {
    const auto last =
        std::find_if(first, items.end(), [](const Item& item) { return !item.tied; }) + 1;
    std::reverse(first, last);
    first = last;
  }
  std::reverse(items.begin(), items.end());
}

// From now on these items are in unless they are chosen. A tied group loses its members in the
// opposite order to that in which it gains them.
void invert(Instance& instance, std::span<Item> items) {
  for (auto first = items.begin(); first != items.end();) {
    auto last = first;
    while (last->tied) ++last;
    for (auto a = first, b = last; a < b; ++a, --b) std::swap(a->bit, b->bit);
    first = last + 1;
  }
  for (const Item& item : items) flip(instance.base, item.bit);
}

// Leaving out a negative item is taking a positive one.
void remove_signs(Instance& instance) {
  auto& items = instance.items;
  const auto end = std::partition_point(items.begin(), items.end(),
                                        [](const Item& item) { return item.weight < 0; });
  const std::span negatives(items.begin(), end);
  invert(instance, negatives);
  reverse_groups(negatives);
  for (Item& item : negatives) {
    item.weight = -item.weight;
    instance.sums = instance.sums + item.weight;
  }
  std::inplace_merge(items.begin(), end, items.end(),
                     [](const Item& a, const Item& b) { return a.weight < b.weight; });
}

// With a fixed length, weights can be measured from the lightest item up, or the heaviest down.
void measure_from_nearer_end(Instance& instance) {
  auto& items = instance.items;
  const Length length = instance.length();
  const Sum lightest = items.front().weight;
  const Sum heaviest = items.back().weight;
  const bool down = length * heaviest - instance.sums.lo < instance.sums.hi - length * lightest;
  instance.sums =
      down ? instance.sums.mirrored(length * heaviest) : instance.sums - length * lightest;
  for (Item& item : items) item.weight = down ? heaviest - item.weight : item.weight - lightest;
  if (down) reverse_groups(items);
}

// Chooses the items to leave out instead, if those are fewer or lighter.
void complement_if_smaller(Instance& instance) {
  const Sum total = Totals(instance.items).all();
  const bool smaller = instance.by_length ? 2 * instance.length() > instance.size()
                                          : total - instance.sums.lo < instance.sums.hi;
  if (!smaller) return;
  invert(instance, instance.items);
  instance.sums = instance.sums.mirrored(total);
  instance.lengths = instance.lengths.mirrored(instance.size());
}

void divide_by_common_factor(Instance& instance) {
  Sum factor = 0;
  for (const Item& item : instance.items) {
    if (factor != 1) factor = gcd(factor, item.weight);
  }
  if (factor <= 1) return;
  for (Item& item : instance.items) item.weight /= factor;
  instance.sums = divided(instance.sums, factor);
}

// True if there were items too heavy even for the lightest company.
bool drop_heavy_items(Instance& instance) {
  if (instance.by_length && instance.length() == 0) instance.items.clear();
  const Sum company = Totals(instance.items).lightest(std::max<Length>(instance.length() - 1, 0));
  return std::erase_if(instance.items, [&](const Item& item) {
           return item.weight + company > instance.sums.hi;
         }) > 0;
}

// False if no sum is left.
bool clip(Instance& instance) {
  if (!instance.by_length) instance.lengths = {0, instance.size()};
  instance.sums = instance.sums & Totals(instance.items).reach(instance.lengths);
  return !instance.sums.empty();
}

}  // namespace

std::optional<Instance> reduce(const Problem& problem, std::optional<Length> length) {
  Instance instance{problem};
  instance.by_length = length.has_value();
  if (length) {
    instance.lengths = {*length, *length};
  } else {
    remove_signs(instance);
  }
  // Dropping items can make the complement the smaller side, where others are too heavy.
  do {
    if (!clip(instance)) return std::nullopt;
    complement_if_smaller(instance);
    if (length && !instance.items.empty()) measure_from_nearer_end(instance);
    divide_by_common_factor(instance);
    if (!clip(instance)) return std::nullopt;
  } while (drop_heavy_items(instance));
  return instance;
}

}  // namespace sumforge::kernels
