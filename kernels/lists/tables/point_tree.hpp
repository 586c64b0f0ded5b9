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

/// Coordinates, of boxes too, are less than 2^30 in size. A node is a range of the points, and its
/// children are the two halves. The tree is the same however its building was cut.
class PointTree {
 public:
  /// `widths` are those of a typical box. A node is split where it is widest against them.
  explicit PointTree(const std::array<double, most_dimensions>& widths) : widths_(widths) {}

  /// For the points that `points()` has been given by the time that they run.
  BuildSteps build_steps(Supervisor& supervisor);
  std::span<Point>& points() { return points_; }

  /// Calls `visit` with each point in the box. Returns how many points it looked at.
  template <class Visit>
  std::size_t find(const Box& box, const Visit& visit) const {
    return find(box, visit, 1, points_);
  }

 private:
  /// Larger leaves make the tree shallower, and a lookup read more points in vain.
  static constexpr std::size_t leaf_points = 12;
  /// Below this depth, the subtrees are built side by side.
  static constexpr std::size_t parallel_depth = 6;

  struct Split {
    std::int32_t value;
    std::uint32_t dimension;
  };

  template <class Visit>
  std::size_t find(const Box& box, const Visit& visit, std::size_t node,
                   std::span<const Point> points) const {
    std::size_t seen = 0;
    while (points.size() > leaf_points) {
      const auto [value, dimension] = splits_[node];
      const std::size_t half = points.size() / 2;
      const bool goes_right = box.hi[dimension] >= value;
      if (goes_right && box.lo[dimension] <= value)
        seen += find(box, visit, 2 * node, points.first(half));
      node = 2 * node + (goes_right ? 1 : 0);
      points = goes_right ? points.subspan(half) : points.first(half);
    }
    for (const Point& point : points) {
      if (box.contains(point.at)) visit(point);
    }
    return seen + points.size();
  }

  std::span<Point> points_of(std::size_t node) const;
  /// Splits a node, and those below it to so many levels.
  void split(std::size_t node, std::span<Point> points, std::size_t levels, Supervisor& supervisor);

  std::array<double, most_dimensions> widths_;
  std::span<Point> points_;
  /// By node, from 1. The children of node i are 2i and 2i + 1.
  std::vector<Split> splits_;
};

}  // namespace sumforge::kernels
