// What every kernel is asked: a query in plain integers, its fixed positions already taken out.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/interval.hpp"
#include "kernels/mask.hpp"

namespace sumforge::kernels {

struct Item {
  Sum weight = 0;
  std::uint32_t bit = 0;
  /// May be chosen only together with the next item. Equal values that must not be told apart
  /// are tied, which leaves one way to choose any number of them.
  bool tied = false;
};

/// How many items, from `first`, are tied together.
inline std::size_t group_size(std::span<const Item> items, std::size_t first) {
  std::size_t last = first;
  while (items[last].tied) ++last;
  return last - first + 1;
}

struct Problem {
  /// Ascending by weight.
  std::vector<Item> items;
  /// A subset is `base` with the bits of the chosen items flipped.
  Mask base;
  /// What the chosen items must add up to, and how many there must be.
  Sums sums;
  Lengths lengths;
  /// Whether a length was asked for, which makes it part of the order.
  bool by_length = false;

  std::size_t words() const { return base.size(); }
  Length size() const { return static_cast<Length>(items.size()); }
  bool hopeless() const { return sums.empty() || lengths.empty(); }
  bool has_ties() const;
  /// Whether the weights are exactly 1..size(), the paper's case.
  bool consecutive() const;
  /// Whether the lengths, or the sums, rule out a subset that the other would let in.
  bool lengths_matter() const;
  bool sums_matter() const;

  /// Shrinks both intervals to what the items can reach.
  void tighten();
  /// Makes every weight zero, which leaves the same subsets if the sums do not matter.
  void forget_sums();
};

/// The extreme sums of sorted items.
class Totals {
 public:
  explicit Totals(const std::vector<Item>& items);

  /// The sum of the lightest `count` items.
  Sum lightest(Length count) const { return prefix_[static_cast<std::size_t>(count)]; }
  Sum all() const { return prefix_.back(); }
  Length size() const { return static_cast<Length>(prefix_.size()) - 1; }

  /// The extreme sums of `lengths` items taken from those with index in [first, last).
  Sums reach(Lengths lengths, Length first, Length last) const;
  Sums reach(Lengths lengths) const { return reach(lengths, 0, size()); }
  Sums reach(Length length) const { return reach({length, length}); }

  /// From the first to the last of `lengths` whose extreme sums meet `sums`.
  Lengths meeting(Lengths lengths, Sums sums) const;

 private:
  std::vector<Sum> prefix_;
  Length negatives_ = 0;
};

}  // namespace sumforge::kernels
