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

/// Writes `high ^ tail` for `count` tails, as subsets of `words` each. May read `expand_slack`
/// bytes past the last tail.
using Expand = void (*)(Word* out, const Half* tails, std::size_t count, const Word* high,
                        std::size_t words);
inline constexpr std::size_t expand_slack = 320;

/// The items that all the subsets of a TailRun share lie in the first words of a mask.
using RunHead = std::array<Word, 2>;

/// Neighbouring subsets of a listing that differ only in their tails.
struct TailRun {
  const Half* tails = nullptr;
  /// The number of subsets in the runs before this one in its list.
  std::uint32_t first = 0;
  std::uint16_t count = 0;
  /// The width of a tail: 1, 2, or that of a whole subset.
  std::uint16_t halves = 0;
  RunHead head{};

  std::uint32_t end() const { return first + count; }
};

/// Writes `high ^ head ^ tail` for `count` subsets of a list of runs, from its subset number
/// `first`, which is in `run`. Returns the run that has the subset after them. May read
/// `expand_slack` bytes past the tails of a run.
using ExpandRuns = const TailRun* (*)(Word* out, const TailRun* run, std::size_t first,
                                      std::size_t count, const Word* high);

/// The product of a tile of masks and a list of rows: each row in turn is ORed with all the tile.
struct Cross {
  /// The masks in a tile, a power of two.
  std::size_t tile_size = 1;
  /// The words of a row: its mask, repeated as far as they go.
  std::size_t row_words = 0;
  /// Null for masks wider than a cache line. It is quickest where `out` starts on one.
  void (*write)(Word* out, const Word* tile, const Word* rows, std::size_t row_count) = nullptr;
};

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

/// Some text, and in the last byte its size.
template <std::size_t Bytes>
using TextSlot = std::array<char, Bytes>;

/// Ready text for the lowest 16 bits of a mask, in two pieces.
struct LowText {
  static constexpr unsigned first_bits = 7;
  static constexpr unsigned bits = 16;
  alignas(64) std::array<TextSlot<16>, 1U << first_bits> first;
  alignas(64) std::array<TextSlot<32>, 1U << (bits - first_bits)> second;

  /// For each piece, the sum of its positions times `per_sum`, plus their number.
  static constexpr unsigned per_sum = 32;
  std::array<std::uint16_t, 1U << first_bits> first_totals;
  std::array<std::uint16_t, 1U << (bits - first_bits)> second_totals;
};

/// What the lines of a run of masks are made of. The masks are equal above their low bits.
struct LineParts {
  const LowText* low;
  /// The end of each line.
  const char* high;
  std::size_t high_size;
  /// If not null, the masks also have equal sums, and a line starts with the one of these that is
  /// for the number of its low bits.
  const TextSlot<16>* starts = nullptr;
};

/// The most that Simd::spell reads past the end of `high`, or writes past the end of a line.
inline constexpr std::size_t spell_slack = 64;

/// `to[i] ±= from[i]` for residues of a modulus below 2^63, as if one at a time. `from` may lie
/// below `to` and overlap it; then going upwards reads new values, and downwards old ones.
struct ResidueSum {
  Word* to;
  const Word* from;
  std::size_t count;
  Word modulus;
  bool subtracts;
  bool downwards;
};

inline constexpr std::size_t line_floats = 16;

/// A vector of floats is whole cache lines, padded with zeros.
struct alignas(64) FloatLine {
  std::array<float, line_floats> floats;
};

constexpr std::size_t lines_for(std::size_t floats) {
  return (floats + line_floats - 1) / line_floats;
}

/// One vector of a lattice's basis. lattice/frame.hpp explains the test that these are for.
struct LatticeLevel {
  /// Its Gram-Schmidt direction.
  std::vector<FloatLine> direction;
  /// Its components along the directions before that, and along its own.
  std::vector<FloatLine> shifts;
  float height = 0;
  float margin = 0;
};

/// A choice of coefficients, from the last down to some level.
struct LatticeNode {
  /// Its parent's place in the batch above.
  std::uint32_t parent = 0;
  float coefficient = 0;
  /// Its component along its level's direction, and the sum of the squares of all so far.
  float component = 0;
  float square = 0;
};

/// Some nodes of one level, whose children are wanted. A node's state is its projection, and then
/// its components along the directions below. The states of a batch lie end to end.
struct LatticeBatch {
  /// More nodes hide more of each other's latency, and their states leave the cache sooner.
  static constexpr std::size_t most_nodes = 32;

  std::span<const LatticeNode> nodes;
  std::size_t level;
  const LatticeLevel& own;
  const LatticeLevel& below;
  const FloatLine* parent_states;
  std::size_t parent_lines;
  FloatLine* states;
};

/// The loops for one instruction set. None touches memory outside its arguments unless it says so.
struct Simd {
  const char* name;

  /// The Expand for tails of one half, of two, or as wide as the subsets.
  Expand (*expand_for)(std::size_t words, std::size_t tail_halves);

  /// Returns null unless whole subsets of this width fill a vector.
  ExpandRuns (*expand_runs_for)(std::size_t words);

  Cross (*cross_for)(std::size_t words);

  void (*step)(const Transfer& transfer);

  void (*fill)(Word* out, std::size_t count, Word value);

  /// Returns the sum of the words, modulo 2^64.
  Word (*add_up)(const Word* words, std::size_t count);

  void (*add_residues)(const ResidueSum& sum);

  /// Writes a line for each leading mask that is in the run of the first. Advances `out` and
  /// returns how many there were.
  std::size_t (*spell)(char*& out, const Word* masks, std::size_t count, std::size_t words,
                       const LineParts& parts);

  /// Writes the batch's states. Puts the children that pass the test at the front of `children`, by
  /// parent and then by coefficient, and returns how many they are.
  std::size_t (*branch)(const LatticeBatch& batch, std::vector<LatticeNode>& children);
};

/// The instruction sets that this processor runs, best first.
std::vector<Simd> simd_targets();

}  // namespace sumforge::kernels
