// The layers of the paper's generators, SDG and LDG.
//
// Layer i holds the subsets of the first i items, in a cell for each sum, or each sum and length. A
// cell is the same cell of layer i-1, followed by a lighter one with item i added; by induction it
// is complete and in mask order. The complements of a cell's subsets, read backwards, are its
// mirror cell, so only the lighter of the two is stored. Cost: a copy of each mask in each layer.
#pragma once

#include <cassert>
#include <functional>
#include <span>
#include <vector>

#include "kernels/problem.hpp"
#include "kernels/simd.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

enum class Generator { sdg, ldg };

/// The length stays zero in layers that go by sum alone.
struct Cell {
  std::int64_t sum = 0;
  Length length = 0;

  bool operator==(const Cell&) const = default;
  bool operator<(const Cell& other) const {
    return sum != other.sum ? sum < other.sum : length < other.length;
  }
};

/// Where some masks are stored in a layer.
struct Stretch {
  std::uint64_t first = 0;
  std::uint64_t size = 0;
  /// What is meant is their complements, backwards.
  bool mirrored = false;

  /// `count` of the masks that are meant, from the one at `from`.
  Stretch part(std::uint64_t from, std::uint64_t count) const {
    return {first + (mirrored ? size - from - count : from), count, mirrored};
  }
};

/// Where a layer's masks are: cell after cell, cut into pieces of equal size.
struct StoredLayer {
  /// How many masks from the front of `stretch` lie in one piece.
  std::uint64_t contiguous(Stretch stretch) const {
    const std::uint64_t room = stretch.mirrored
                                   ? (stretch.first + stretch.size - 1) % piece_masks + 1
                                   : piece_masks - stretch.first % piece_masks;
    return std::min(stretch.size, room);
  }
  const std::byte* address(std::uint64_t mask) const {
    assert(pieces[mask / piece_masks] != nullptr);
    return pieces[mask / piece_masks] + mask % piece_masks * width;
  }

  /// The bytes of one mask.
  std::size_t width = 0;
  std::uint64_t piece_masks = 0;
  /// Null for a piece that is not made yet, or no longer needed.
  std::vector<const std::byte*> pieces;
};

/// The shape of a layer. Its masks are in memory of the caller's.
class Layer {
 public:
  /// Layer 0, which holds the empty set.
  explicit Layer(bool by_length);
  /// The layer after `previous`, with only the cells from which the problem's subsets can be made.
  Layer(const Layer& previous, const Problem& problem, const Totals& totals);

  Length items() const { return items_; }
  bool by_length() const { return by_length_; }
  /// The mask of all its items.
  const Mask& everything() const { return everything_; }

  std::uint64_t masks() const { return starts_.back(); }
  /// The bytes of one mask.
  std::size_t width() const { return width_; }
  std::size_t bytes() const { return masks() * width_; }
  /// The memory that this description takes.
  std::size_t shape_bytes() const;

  /// Empty for a cell that has no subsets or was not needed.
  Stretch find(Cell cell) const;

  /// What `cell` was before `item` was added.
  Cell without(Cell cell, const Item& item) const {
    return {cell.sum - static_cast<std::int64_t>(item.weight), cell.length - (by_length_ ? 1 : 0)};
  }

  /// Visits, in order, the stretches of the previous layer that make masks [first, last) of this.
  using Source = std::function<void(Stretch, bool adds_item)>;
  void trace(const Layer& previous, std::uint64_t first, std::uint64_t last,
             const Source& visit) const;

  /// Makes those masks, a run at a time, each in the bytes that it gets from `allocate`.
  using Allocate = std::function<std::byte*(std::size_t bytes)>;
  void fill(const Layer& previous, const StoredLayer& from, std::uint64_t first, std::uint64_t last,
            const Allocate& allocate, const Simd& simd) const;

 private:
  Cell mirror(Cell cell) const {
    return {total_ - cell.sum, by_length_ ? items_ - cell.length : 0};
  }
  bool can_reach(Cell cell, const Problem& problem, const Totals& totals) const;

  bool by_length_;
  Length items_ = 0;
  Item last_item_;
  std::int64_t total_ = 0;
  Mask everything_{0};
  std::size_t width_ = 2;
  std::vector<Cell> cells_;
  std::vector<std::uint64_t> starts_{0};
};

/// The layers from 0 on, for as long as one of them fits in `bytes` beside the shapes of all.
std::vector<Layer> plan_layers(const Problem& problem, Generator generator, double bytes,
                               Supervisor& supervisor);

}  // namespace sumforge::kernels
