// Views of subsets as bit masks: bit p-1 stands for position p, low word first.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace sumforge {

class Subset {
 public:
  explicit Subset(std::span<const std::uint64_t> words) noexcept : words_(words) {}

  std::span<const std::uint64_t> words() const noexcept { return words_; }

  bool contains(std::uint32_t position) const noexcept {
    const std::size_t bit = position - std::size_t{1};
    return bit / 64 < words_.size() && (words_[bit / 64] >> bit % 64 & 1) != 0;
  }

  /// Ascending. Under Query::n they are the elements.
  std::vector<std::uint32_t> positions() const {
    std::vector<std::uint32_t> positions;
    std::uint32_t first = 1;
    for (std::uint64_t word : words_) {
      for (; word != 0; word &= word - 1) {
        positions.push_back(first + static_cast<std::uint32_t>(std::countr_zero(word)));
      }
      first += 64;
    }
    return positions;
  }

 private:
  std::span<const std::uint64_t> words_;
};

/// Subsets end to end, valid until the sink that was given them returns.
struct Block {
  std::span<const std::uint64_t> words;
  std::size_t words_per_subset = 1;
  /// Below the number of threads, and different for calls that overlap.
  unsigned worker = 0;

  std::size_t size() const noexcept { return words.size() / words_per_subset; }
  Subset operator[](std::size_t index) const noexcept {
    return Subset(words.subspan(index * words_per_subset, words_per_subset));
  }
};

}  // namespace sumforge
