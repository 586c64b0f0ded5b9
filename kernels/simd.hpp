// The vector loops, each written once and compiled for every instruction set.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "kernels/mask.hpp"

namespace sumforge::kernels {

/// Stored masks come in units of half a word, since reading them is what a listing waits for.
using Half = std::uint32_t;

/// Writes `high | tail` for `count` tails, as subsets of `words` each. May read `expand_slack`
/// bytes past the last tail.
using Expand = void (*)(Word* out, const Half* tails, std::size_t count, const Word* high,
                        std::size_t words);
inline constexpr std::size_t expand_slack = 64;

/// Copies masks, widened and then XORed with `pattern`, which may set a bit or complement them.
/// Widths are in bytes: 2, 4 or whole words.
struct Transfer {
  std::byte* out;
  std::size_t out_width;
  const std::byte* in;
  std::size_t in_width;
  std::size_t count;
  /// The last mask comes out first.
  bool backwards;
  const Word* pattern;
};

/// Ready text for the lowest 16 bits of a mask, in two pieces. A slot ends with its text's size.
struct LowText {
  static constexpr unsigned first_bits = 7;
  static constexpr unsigned bits = 16;
  alignas(64) std::array<std::array<char, 16>, 1U << first_bits> first;
  alignas(64) std::array<std::array<char, 32>, 1U << (bits - first_bits)> second;
};

/// The most that Simd::spell reads past the end of `high`, or writes past the end of a line.
inline constexpr std::size_t spell_slack = 64;

/// The loops for one instruction set. None touches memory outside its arguments unless it says so.
struct Simd {
  const char* name;

  /// The Expand for tails of one half, of two, or as wide as the subsets.
  Expand (*expand_for)(std::size_t words, std::size_t tail_halves);

  void (*step)(const Transfer& transfer);

  /// The wrapping sum.
  Word (*add_up)(const Word* words, std::size_t count);

  /// Writes a line, low text then `high`, for each leading mask that equals the first above the
  /// low bits. Advances `out` and returns how many there were.
  std::size_t (*spell)(char*& out, const Word* masks, std::size_t count, std::size_t words,
                       const LowText& low, const char* high, std::size_t high_size);
};

/// The instruction sets that this processor runs, best first.
std::vector<Simd> simd_targets();

}  // namespace sumforge::kernels
