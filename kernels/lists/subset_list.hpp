// All the subsets of a few items, by ascending sum.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "kernels/problem.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// A subset of at most 32 items: bit i stands for the i-th.
using Code = std::uint32_t;

template <class Key>
struct SubsetList {
  static constexpr std::size_t most_items = 32;

  /// Those whose sum is at most `most`, when each item weighs `surcharge` more. The list without
  /// an item and the list with it are both in order, so a merge does the sorting.
  SubsetList(std::span<const Item> items, Sum surcharge, Sum most, Supervisor& supervisor) {
    add(0, 0);
    for (std::size_t i = items.size(); i-- > 0;) {
      supervisor.poll();
      const auto weight = static_cast<Key>(items[i].weight + surcharge);
      const Code needed = items[i].tied ? Code{2} << i : 0;
      SubsetList merged;
      merged.sums.reserve(2 * sums.size());
      merged.codes.reserve(2 * sums.size());
      std::size_t without = 0;
      const auto copy_up_to = [&](Key sum) {
        for (; without < sums.size() && sums[without] <= sum; ++without)
          merged.add(sums[without], codes[without]);
      };
      for (std::size_t with = 0; with < sums.size() && sums[with] + weight <= most; ++with) {
        if ((codes[with] & needed) != needed) continue;
        copy_up_to(sums[with] + weight);
        merged.add(sums[with] + weight, codes[with] | Code{1} << i);
      }
      copy_up_to(sums.back());
      *this = std::move(merged);
    }
  }

  std::vector<Key> sums;
  std::vector<Code> codes;

 private:
  SubsetList() = default;

  void add(Key sum, Code code) {
    sums.push_back(sum);
    codes.push_back(code);
  }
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
