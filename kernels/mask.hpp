// A subset is a bit mask: bit p-1 stands for position p, low word first. With repeats, a position
// has a field of several bits instead, which lies within one word and holds the number of its uses.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace sumforge::kernels {

using Word = std::uint64_t;
using Mask = std::vector<Word>;
using MaskView = std::span<const Word>;

inline constexpr std::size_t word_bits = 64;
inline constexpr std::size_t cache_line_words = 8;

/// Never zero, so that the one subset of the empty set has somewhere to be.
constexpr std::size_t words_for(std::size_t positions) {
  return std::max<std::size_t>(1, (positions + word_bits - 1) / word_bits);
}

constexpr Word bit_in_word(std::size_t bit) { return Word{1} << (bit % word_bits); }

constexpr bool holds(MaskView mask, std::size_t bit) {
  return (mask[bit / word_bits] & bit_in_word(bit)) != 0;
}

constexpr void flip(std::span<Word> mask, std::size_t bit) {
  mask[bit / word_bits] ^= bit_in_word(bit);
}

/// The number in the field that starts at `bit` and is as wide as `most` needs.
constexpr std::uint32_t field_at(MaskView mask, std::size_t bit, std::uint32_t most) {
  const Word ones = (Word{1} << std::bit_width(most)) - 1;
  return static_cast<std::uint32_t>(mask[bit / word_bits] >> bit % word_bits & ones);
}

/// Flips the bits of `pattern` in the field that starts at `bit`.
constexpr void flip_field(std::span<Word> mask, std::size_t bit, Word pattern) {
  mask[bit / word_bits] ^= pattern << bit % word_bits;
}

constexpr std::int64_t length_of(MaskView mask) {
  std::int64_t length = 0;
  for (const Word word : mask) length += std::popcount(word);
  return length;
}

/// Visits the set bits in ascending order.
template <class Visit>
constexpr void for_each_bit(MaskView mask, Visit visit) {
  for (std::size_t i = 0; i < mask.size(); ++i) {
    for (Word rest = mask[i]; rest != 0; rest &= rest - 1) {
      visit(i * word_bits + static_cast<std::size_t>(std::countr_zero(rest)));
    }
  }
}

}  // namespace sumforge::kernels
