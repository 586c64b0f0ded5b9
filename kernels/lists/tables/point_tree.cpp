#include "kernels/lists/tables/point_tree.hpp"

#include <bit>

#include "kernels/poll_timer.hpp"

namespace sumforge::kernels {
namespace {

// A node's widths are those of a sample. With more points, the choice is surer and slower.
constexpr std::size_t sampled_points = 32;
constexpr std::size_t points_between_polls = 1 << 14;
// Finding the median of more points takes long enough to poll within it.
constexpr std::size_t most_points_unpolled = 1 << 20;

std::uint32_t widest_dimension(std::span<const Point> points,
                               const std::array<double, most_dimensions>& widths) {
  Box bounds{points[0].at, points[0].at};
  for (std::size_t i = 0; i < points.size(); i += points.size() / sampled_points + 1) {
    for (std::size_t d = 0; d < most_dimensions; ++d) {
      bounds.lo[d] = std::min(bounds.lo[d], points[i].at[d]);
      bounds.hi[d] = std::max(bounds.hi[d], points[i].at[d]);
    }
  }
  const auto boxes_across = [&](std::uint32_t d) {
    return (bounds.hi[d] - bounds.lo[d]) / widths[d];
  };
  std::uint32_t widest = 0;
  for (std::uint32_t d = 1; d < most_dimensions; ++d) {
    if (boxes_across(d) > boxes_across(widest)) widest = d;
  }
  return widest;
}

}  // namespace

BuildSteps PointTree::build_steps(Supervisor& supervisor) {
  BuildSteps steps{{1, [this](std::size_t) {
                      splits_.resize(2 * std::bit_ceil(points_.size() / leaf_points + 1));
                    }}};
  for (std::size_t depth = 0; depth <= parallel_depth; ++depth) {
    const std::size_t nodes = std::size_t{1} << depth;
    const std::size_t levels = depth < parallel_depth ? 1 : SIZE_MAX;
    steps.push_back({nodes, [this, nodes, levels, &supervisor](std::size_t part) {
                       split(nodes + part, points_of(nodes + part), levels, supervisor);
                     }});
  }
  return steps;
}

std::span<Point> PointTree::points_of(std::size_t node) const {
  if (node == 1) return points_;
  const std::span parent = points_of(node / 2);
  return node % 2 == 0 ? parent.first(parent.size() / 2) : parent.subspan(parent.size() / 2);
}

void PointTree::split(std::size_t node, std::span<Point> points, std::size_t levels,
                      Supervisor& supervisor) {
  if (levels == 0 || points.size() <= leaf_points) return;
  if (points.size() > points_between_polls) supervisor.poll();
  const std::uint32_t dimension = widest_dimension(points, widths_);
  const std::size_t half = points.size() / 2;
  const auto middle = points.begin() + static_cast<std::ptrdiff_t>(half);
  const auto is_below = [dimension](const Point& a, const Point& b) {
    return a.at[dimension] < b.at[dimension];
  };
  if (points.size() < most_points_unpolled) {
    std::nth_element(points.begin(), middle, points.end(), is_below);
  } else {
    PollTimer timer(supervisor);
    std::nth_element(points.begin(), middle, points.end(), [&](const Point& a, const Point& b) {
      timer.add(1);
      return is_below(a, b);
    });
  }
  splits_[node] = {points[half].at[dimension], dimension};
  split(2 * node, points.first(half), levels - 1, supervisor);
  split(2 * node + 1, points.subspan(half), levels - 1, supervisor);
}

}  // namespace sumforge::kernels
