// All the subsets of a few items, as sums and codes for a sorted table.
#pragma once

#include <algorithm>
#include <cassert>
#include <span>
#include <vector>

#include "kernels/build_steps.hpp"
#include "kernels/lists/tables/codes.hpp"

namespace sumforge::kernels {

/// A source for SortedSums. Of two subsets, the one without the first item in which they differ
/// comes first. That settles the order of equal sums in a table, and so the listing's.
template <class Key>
class SubsetSums {
 public:
  /// Takes the subsets whose sum is at most `most`, when each item weighs `offset` more.
  SubsetSums(std::span<const Item> items, Sum offset, Sum most) {
    assert(most >= 0);
    Sum total = 0;
    for (const Item& item : items) total += (item.weight + offset) * item.copies;
    most_ = static_cast<Key>(std::min(most, total));
    const std::vector<ItemGroup> groups = groups_of(items);
    std::size_t bits = 0;
    for (const ItemGroup& group : groups) bits += code_bits(group);
    assert(bits <= most_code_bits);
    for (std::size_t i = 0, first_bit = 0; i < groups.size(); first_bit += code_bits(groups[i++])) {
      const bool is_inner = bits - first_bit <= inner_bits || i + 1 == groups.size();
      add_group(is_inner ? inner_ : outer_, static_cast<Key>(groups[i].weight + offset),
                groups[i].copies, Code{1} << first_bit);
    }
  }

  double size() const { return static_cast<double>(outer_.size() * inner_.size()); }
  Key greatest() const { return most_; }

  template <class Visitor>
  void visit(std::size_t part, std::size_t parts, Visitor visitor) const {
    for (auto [i, last] = part_of(outer_.size(), part, parts); i < last; ++i) {
      const Partial outer = outer_[i];
      for (const Partial& inner : inner_) {
        if (inner.sum <= most_ - outer.sum) visitor(outer.sum + inner.sum, outer.code | inner.code);
      }
    }
  }

 private:
  /// A subset is one of the first groups and one of the last, whose codes have this many bits. More
  /// make the inner loop longer, and leave fewer outer subsets to share among the parts.
  static constexpr std::size_t inner_bits = 8;

  struct Partial {
    Key sum = 0;
    Code code = 0;
  };

  void add_group(std::vector<Partial>& subsets, Key weight, Length copies, Code one_use) const {
    std::vector<Partial> longer;
    for (Partial subset : subsets) {
      longer.push_back(subset);
      for (Length uses = 0; uses < copies && weight <= most_ - subset.sum; ++uses) {
        subset = {subset.sum + weight, subset.code + one_use};
        longer.push_back(subset);
      }
    }
    subsets = std::move(longer);
  }

  Key most_;
  std::vector<Partial> outer_{Partial{}};
  std::vector<Partial> inner_{Partial{}};
};

}  // namespace sumforge::kernels
