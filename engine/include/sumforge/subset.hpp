// Views of subsets as bit masks: bit p-1 stands for position p, low word first. A query with
// repeats has a field of bits for each position instead.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace sumforge {

/// Where a mask holds the number of a position's uses. It lies within one word.
struct Field {
  std::uint32_t first_bit = 0;
  std::uint32_t bits = 1;
};

class Subset {
 public:
  explicit Subset(std::span<const std::uint64_t> words) noexcept : words_(words) {}

  std::span<const std::uint64_t> words() const noexcept { return words_; }

  /// The field is one of fields_of() the query.
  std::uint32_t uses(Field field) const noexcept {
    const std::uint64_t ones = (std::uint64_t{1} << field.bits) - 1;
    return static_cast<std::uint32_t>(words_[field.first_bit / 64] >> field.first_bit % 64 & ones);
  }

  // These two are for queries without repeats.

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
