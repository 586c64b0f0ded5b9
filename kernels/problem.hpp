// What every kernel is asked: a query in plain integers, its fixed positions already taken out.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "kernels/interval.hpp"
#include "kernels/mask.hpp"

namespace sumforge::kernels {

/// A position that is free to be chosen.
struct Item {
  Sum weight = 0;
  /// The lowest bit of its field.
  std::uint32_t bit = 0;
  /// How often it may be chosen.
  std::uint32_t copies = 1;
  /// The uses that its field has in the base.
  std::uint32_t held = 0;
  /// May be chosen only once the next item is used up. Equal values that must not be told apart
  /// are tied, which leaves one way to choose any number of them.
  bool tied = false;
  /// Whether choosing it takes a use away from those held.
  bool inverted = false;

  Sum total() const { return weight * copies; }
  /// The bits of its field that change if it is chosen so often.
  Word pattern(Length uses) const {
    return held ^ static_cast<Word>(inverted ? held - uses : held + uses);
  }
  /// How often a subset has chosen it. It is not inverted.
  std::uint32_t uses_in(MaskView subset) const {
    return field_at(subset, bit, held + copies) - held;
  }
};

inline void flip(std::span<Word> mask, const Item& item, Length uses = 1) {
  flip_field(mask, item.bit, item.pattern(uses));
}

/// The copies of all the items.
Length uses_of(std::span<const Item> items);

/// Calls `visit` with 1, 2, 4, ... and a rest, which add up to `copies`. Every number of uses up to
/// that is the sum of some of them.
template <class Visit>
void for_each_bundle(Length copies, Visit visit) {
  for (Length size = 1; copies > 0; copies -= size, size *= 2) visit(std::min(size, copies));
}

/// How many items, from `first`, are tied together.
inline std::size_t group_size(std::span<const Item> items, std::size_t first) {
  std::size_t last = first;
  while (items[last].tied) ++last;
  return last - first + 1;
}

/// Items that are tied together, or one that is tied to none: a weight that can be chosen any
/// number of times up to `copies`, each in one way.
struct ItemGroup {
  std::span<const Item> items;
  Sum weight;
  Length copies;

  Sum total() const { return weight * copies; }
  /// Chooses it so often.
  void flip(std::span<Word> mask, Length uses) const;
};

std::vector<ItemGroup> groups_of(std::span<const Item> items);

/// A further sum that a subset must meet. It is of the whole mask, base included, so it stays the
/// same however the items are reduced.
struct Column {
  /// What each bit of a mask adds.
  std::shared_ptr<const std::vector<Sum>> by_bit;
  Sums sums;
  /// Whether the problem's own sum stands for this one too, so that no subset needs checking.
  bool is_packed = false;

  Sum sum_of(MaskView subset) const;
  /// What choosing the item once adds.
  Sum weight_of(const Item& item) const { return (*by_bit)[item.bit] * (item.inverted ? -1 : 1); }
};

bool meets(std::span<const Column> columns, MaskView subset);

/// A sum that counts only by its remainder. Like a Column, it is of the whole mask.
struct Congruence {
  /// Its weights are not negative, and its sums are the wanted remainders. Those start below the
  /// modulus, and may run on past it to the lowest remainders.
  Column column;
  Sum modulus = 1;

  bool holds_for(MaskView subset) const {
    return remainder(column.sum_of(subset) - column.sums.lo, modulus) < column.sums.size();
  }
};

struct Problem {
  /// Ascending by weight.
  std::vector<Item> items;
  /// A subset is `base` with the bits of the chosen items flipped, as flip() does it.
  Mask base;
  /// What the chosen items must add up to, and how many there must be.
  Sums sums;
  Lengths lengths;
  /// Whether a length was asked for, which makes it part of the order.
  bool by_length = false;
  /// Whether kernels take each group as one weight with a multiplicity. It is set if any field is
  /// wider than a bit. Without it, tables are sized as if tied items were free, which is slower.
  bool repeats = false;
  /// Only the list kernels heed these. Tied items are equal in all of them.
  std::vector<Column> also = {};
  /// The list solvers know nothing of this. search_of() turns it into ordinary sums for them.
  std::optional<Congruence> congruence = {};

  std::size_t words() const { return base.size(); }
  Length size() const { return static_cast<Length>(items.size()); }
  /// The greatest length, which is size() unless items have copies.
  Length uses() const { return uses_of(items); }
  bool hopeless() const { return sums.empty() || lengths.empty(); }
  /// Whether its own sum and its length are all that it asks for.
  bool has_one_sum() const { return also.empty() && !congruence; }
  /// Whether any group has more than one copy.
  bool has_ties() const;
  /// Whether a subset with the right sum and length may yet miss a further sum.
  bool needs_filter() const;
  /// Whether the weights are exactly 1..size(), once each, the paper's case.
  bool consecutive() const;
  /// Whether the lengths, or the sums, rule out a subset that the other would let in.
  bool lengths_matter() const;
  bool sums_matter() const;

  /// Shrinks both intervals to what the items can reach.
  void tighten();
  /// Makes every weight zero, which leaves the same subsets if the sums do not matter.
  void forget_sums();
};

/// The extreme sums of sorted items. A count or a length is of uses, lightest first.
class Totals {
 public:
  explicit Totals(std::span<const Item> items);

  Sum lightest(Length count) const { return uses_.empty() ? below(count) : lightest_copies(count); }
  Sum all() const { return prefix_.back(); }
  Length size() const { return uses_below(std::ssize(prefix_) - 1); }

  /// The sum and the number of all the uses of the lightest `items`.
  Sum below(Length items) const { return prefix_[static_cast<std::size_t>(items)]; }
  Length uses_below(Length items) const {
    return uses_.empty() ? items : uses_[static_cast<std::size_t>(items)];
  }
  /// The fewest of the lightest items that have so many uses.
  Length items_with(Length uses) const {
    return uses_.empty() ? uses : std::ranges::lower_bound(uses_, uses) - uses_.begin();
  }
  /// The greatest sum of `length` uses of the lightest `items`, which have as many.
  Sum heaviest(Length items, Length length) const {
    return below(items) - lightest(uses_below(items) - length);
  }

  /// The extreme sums of `lengths` uses taken from those with index in [first, last).
  Sums reach(Lengths lengths, Length first, Length last) const;
  Sums reach(Lengths lengths) const { return reach(lengths, 0, size()); }
  Sums reach(Length length) const { return reach({length, length}); }

  /// From the first to the last of `lengths` whose extreme sums meet `sums`.
  Lengths meeting(Lengths lengths, Sums sums) const;

  /// How often `item`, which has this index, can be used in a subset of which it is the heaviest,
  /// going by the extreme sums of the rest. No weight is negative.
  Lengths uses_as_heaviest(const Item& item, Length index, Sums sums,
                           std::optional<Length> length) const;

 private:
  Sum lightest_copies(Length count) const;

  /// By the number of items.
  std::vector<Sum> prefix_;
  /// Likewise, and by item. These two are empty if no item has copies.
  std::vector<Length> uses_;
  std::vector<Sum> weights_;
  Length negatives_ = 0;
};

}  // namespace sumforge::kernels
