#include "kernels/problem.hpp"

#include <algorithm>

namespace sumforge::kernels {

bool Problem::has_ties() const {
  return std::any_of(items.begin(), items.end(), [](const Item& item) { return item.tied; });
}

bool Problem::consecutive() const {
  Sum expected = 0;
  return std::all_of(items.begin(), items.end(),
                     [&](const Item& item) { return item.weight == ++expected; });
}

bool Problem::lengths_matter() const {
  return !lengths.covers(Totals(items).meeting({0, size()}, sums));
}

bool Problem::sums_matter() const { return !sums.covers(Totals(items).reach(lengths)); }

void Problem::tighten() {
  const Totals totals(items);
  lengths = totals.meeting(lengths & Lengths{0, size()}, sums);
  sums = sums & totals.reach(lengths);
}

void Problem::forget_sums() {
  for (Item& item : items) item.weight = 0;
  sums = {0, 0};
}

Totals::Totals(const std::vector<Item>& items) : prefix_{0} {
  prefix_.reserve(items.size() + 1);
  for (const Item& item : items) {
    prefix_.push_back(prefix_.back() + item.weight);
    negatives_ += item.weight < 0 ? 1 : 0;
  }
}

Sums Totals::reach(Lengths lengths, Length first, Length last) const {
  lengths = lengths & Lengths{0, last - first};
  if (lengths.empty()) return {};
  const Length fewest = std::clamp(negatives_ - first, lengths.lo, lengths.hi);
  const Length most = std::clamp(last - negatives_, lengths.lo, lengths.hi);
  return {lightest(first + fewest) - lightest(first), lightest(last) - lightest(last - most)};
}

Lengths Totals::meeting(Lengths lengths, Sums sums) const {
  while (!lengths.empty() && (reach(lengths.lo) & sums).empty()) ++lengths.lo;
  while (!lengths.empty() && (reach(lengths.hi) & sums).empty()) --lengths.hi;
  return lengths;
}

}  // namespace sumforge::kernels
