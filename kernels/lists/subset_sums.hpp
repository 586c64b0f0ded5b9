// All the subsets of a few items, as sums and codes for a sorted table.
#pragma once

#include <algorithm>
#include <cassert>
#include <span>
#include <vector>

#include "kernels/build_steps.hpp"
#include "kernels/problem.hpp"

namespace sumforge::kernels {

/// A subset of a few items: bit i stands for the i-th.
using Code = std::uint32_t;
inline constexpr std::size_t most_coded_items = 32;

/// A source for SortedSums. Of two subsets, the one without the first item in which they differ
/// comes first. That settles the order of equal sums in a table, and so the listing's.
template <class Key>
class SubsetSums {
 public:
  /// Those whose sum is at most `most`, when each item weighs `surcharge` more.
  SubsetSums(std::span<const Item> items, Sum surcharge, Sum most) {
    assert(items.size() <= most_coded_items && most >= 0);
    Sum total = 0;
    for (const Item& item : items) total += item.weight + surcharge;
    most_ = static_cast<Key>(std::min(most, total));
    for (std::size_t first = 0; first < items.size();) {
      const std::size_t size = group_size(items, first);
      add_group(items.size() - first > inner_items ? outer_ : inner_,
                static_cast<Key>(items[first].weight + surcharge), first, size);
      first += size;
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
  /// A subset is one of the first items and one of this many last. More make the inner loop
  /// longer, and leave fewer outer subsets to share among the parts.
  static constexpr std::size_t inner_items = 8;

  struct Partial {
    Key sum = 0;
    Code code = 0;
  };

  // Of a tied group, the last item is the first to be chosen.
  void add_group(std::vector<Partial>& subsets, Key weight, std::size_t first,
                 std::size_t size) const {
    std::vector<Partial> longer;
    for (Partial subset : subsets) {
      longer.push_back(subset);
      for (std::size_t i = first + size; i-- > first && weight <= most_ - subset.sum;) {
        subset = {subset.sum + weight, subset.code | Code{1} << i};
        longer.push_back(subset);
      }
    }
    subsets = std::move(longer);
  }

  Key most_;
  std::vector<Partial> outer_{Partial{}};
  std::vector<Partial> inner_{Partial{}};
};

/// Turns codes into masks, a byte at a time.
class Decoder {
 public:
  Decoder(std::span<const Item> items, std::size_t words)
      : words_(words), masks_((items.size() + 7) / 8 * 256 * words) {
    for (std::size_t i = 0; i < items.size(); ++i) {
      Word* const table = &masks_[i / 8 * 256 * words];
      const std::size_t known = std::size_t{1} << i % 8;
      std::copy_n(table, known * words, table + known * words);
      for (std::size_t byte = known; byte < 2 * known; ++byte)
        flip({table + byte * words, words}, items[i].bit);
    }
  }

  void flip_into(Word* mask, Code code) const {
    for (std::size_t table = 0; code != 0; code >>= 8, table += 256) {
      const Word* const part = &masks_[(table + code % 256) * words_];
      for (std::size_t i = 0, words = words_; i < words; ++i) mask[i] ^= part[i];
    }
  }

 private:
  std::size_t words_;
  Mask masks_;
};

}  // namespace sumforge::kernels
