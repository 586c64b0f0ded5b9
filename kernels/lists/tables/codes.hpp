// A subset of a few groups in 32 bits, as tables hold it, and the way back to its mask.
#pragma once

#include <vector>

#include "kernels/problem.hpp"

namespace sumforge::kernels {

/// A field for each group, lowest first, with its number of uses.
using Code = std::uint32_t;
inline constexpr std::size_t most_code_bits = 32;

constexpr std::size_t code_bits(const ItemGroup& group) {
  return std::bit_width(static_cast<std::size_t>(group.copies));
}

/// A table sorts by length first if each use gets an offset that exceeds `total`. This tells
/// whether the sums then still fit in a Sum.
constexpr bool can_add_offsets(Sum total, Length uses) {
  return total < beyond_any_sum / 2 / (uses + 2);
}

/// Turns codes into masks, a piece at a time: about a byte, or one wider field.
class Decoder {
 public:
  Decoder(std::span<const Item> items, std::size_t words);

  void flip_into(Word* mask, Code code) const {
    Word rest = code;
    for (const Piece* piece = pieces_.data(); rest != 0; rest >>= piece++->bits) {
      const Word* const part = &masks_[(piece->first + (rest & (piece->size() - 1))) * words_];
      for (std::size_t i = 0, words = words_; i < words; ++i) mask[i] ^= part[i];
    }
  }

 private:
  struct Piece {
    /// Where its masks begin.
    std::size_t first;
    std::size_t bits;

    std::size_t size() const { return std::size_t{1} << bits; }
  };

  std::size_t words_;
  std::vector<Piece> pieces_;
  Mask masks_;
};

}  // namespace sumforge::kernels
