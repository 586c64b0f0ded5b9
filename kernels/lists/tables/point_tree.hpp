// A k-d tree: points in a few dimensions, looked up by a box.
#pragma once

#include <array>
#include <cstdint>

#include "kernels/build_steps.hpp"

namespace sumforge::kernels {

/// With this many, a Point takes half a cache line.
inline constexpr std::size_t most_dimensions = 7;
using Coordinates = std::array<std::int32_t, most_dimensions>;

struct Point {
  Coordinates at;
  std::uint32_t entry;
};

/// Both corners are included.
struct Box {
  Coordinates lo;
  Coordinates hi;

  bool contains(const Coordinates& point) const {
    std::int32_t outside = 0;
    for (std::size_t i = 0; i < most_dimensions; ++i)
      outside |= (point[i] - lo[i]) | (hi[i] - point[i]);
    return outside >= 0;
  }
};

/// Gives the points of one part to a visitor, the same ones each time.
using PointSource = std::function<void(std::size_t part, const std::function<void(const Point&)>&)>;

/// Coordinates, of boxes too, are less than 2^30 in size. The top of the tree is made from a
/// sample, and sorts the points into cells. Within a cell, a node is a range of the points, and its
/// children are the two halves. So no step of the building has all the points to itself.
class PointTree {
 public:
  /// `widths` are those of a typical box. A node is split where it is widest against them.
  explicit PointTree(const std::array<double, most_dimensions>& widths) : widths_(widths) {}

  /// The source has up to about `size` points in so many parts. The first step goes through each
  /// part once, and two later steps do so again.
  BuildSteps build_steps(const PointSource& source, std::size_t parts, double size,
                         Supervisor& supervisor);

  /// Calls `visit` with each point in the box. Returns how many points it looked at.
  template <class Visit>
  std::size_t find(const Box& box, const Visit& visit) const {
    return find_in_cells(box, visit, 1);
  }

 private:
  /// Larger leaves make the tree shallower, and a lookup read more points in vain.
  static constexpr std::size_t leaf_points = 12;

  struct Split {
    std::int32_t value;
    std::uint32_t dimension;
  };

  struct Cell {
    std::span<Point> points;
    /// By node, from 1. The children of node i are 2i and 2i + 1.
    std::vector<Split> splits = {};
  };

  template <class Visit>
  std::size_t find_in_cells(const Box& box, const Visit& visit, std::size_t node) const {
    if (node >= cells_.size()) {
      const Cell& cell = cells_[node - cells_.size()];
      return find(box, visit, cell.splits, 1, cell.points);
    }
    const auto [value, dimension] = top_[node];
    const std::size_t seen = box.lo[dimension] < value ? find_in_cells(box, visit, 2 * node) : 0;
    return box.hi[dimension] >= value ? seen + find_in_cells(box, visit, 2 * node + 1) : seen;
  }

  template <class Visit>
  static std::size_t find(const Box& box, const Visit& visit, const std::vector<Split>& splits,
                          std::size_t node, std::span<const Point> points) {
    std::size_t seen = 0;
    while (points.size() > leaf_points) {
      const auto [value, dimension] = splits[node];
      const std::size_t half = points.size() / 2;
      const bool goes_right = box.hi[dimension] >= value;
      if (goes_right && box.lo[dimension] <= value)
        seen += find(box, visit, splits, 2 * node, points.first(half));
      node = 2 * node + (goes_right ? 1 : 0);
      points = goes_right ? points.subspan(half) : points.first(half);
    }
    for (const Point& point : points) {
      if (box.contains(point.at)) visit(point);
    }
    return seen + points.size();
  }

  struct Builder;

  /// Splits a node and all below it, as far as `splits` has room for them and a node has more than
  /// `leaf` points.
  void split(std::vector<Split>& splits, std::size_t node, std::span<Point> points,
             std::size_t leaf, Supervisor& supervisor) const;

  std::array<double, most_dimensions> widths_;
  TableArray<Point> points_;
  /// The nodes of the top are numbered as those of a cell. The number of cells is a power of two.
  std::vector<Split> top_;
  std::vector<Cell> cells_;
};

}  // namespace sumforge::kernels
