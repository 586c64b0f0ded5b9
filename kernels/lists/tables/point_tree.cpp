#include "kernels/lists/tables/point_tree.hpp"

#include <bit>
#include <numeric>
#include <utility>

#include "kernels/poll_timer.hpp"

namespace sumforge::kernels {
namespace {

// A node's widths are those of a sample. With more points, the choice is surer and slower.
constexpr std::size_t sampled_points = 32;
// The top is made from so many points for each cell.
constexpr double sample_per_cell = 32;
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

struct PointTree::Builder {
  void take_sample(std::size_t part) {
    std::size_t seen = 0;
    source(part, [&](const Point& point) {
      if (seen++ % stride == 0) samples[part].push_back(point);
    });
  }

  void make_top() {
    std::vector<Point> sample;
    for (std::vector<Point>& some : samples)
      std::ranges::copy(std::exchange(some, {}), std::back_inserter(sample));
    tree.split(tree.top_, 1, sample, 0, supervisor);
  }

  // Calls visitor(place, point), where `place` is the part's counter for the point's cell.
  template <class Visitor>
  void visit(std::size_t part, Visitor visitor) {
    const std::size_t cells = tree.cells_.size();
    source(part, [&](const Point& point) {
      std::size_t node = 1;
      while (node < cells)
        node = 2 * node + (point.at[tree.top_[node].dimension] >= tree.top_[node].value ? 1 : 0);
      visitor(places[part * cells + node - cells], point);
    });
  }

  // Turns the counts into places: by cell, and within a cell by part.
  void allocate() {
    tree.points_ = {std::reduce(places.begin(), places.end()), supervisor};
    const std::size_t cells = tree.cells_.size();
    for (std::size_t cell = 0, next = 0; cell < cells; ++cell) {
      const std::size_t first = next;
      for (std::size_t at = cell; at < places.size(); at += cells)
        next += std::exchange(places[at], next);
      tree.cells_[cell].points = tree.points_.subspan(first, next - first);
    }
  }

  // Otherwise the first parts, which write to every cell, would take every page fault.
  void touch(std::size_t cell) const {
    const std::span points = tree.cells_[cell].points;
    for (std::size_t i = 0; i < points.size(); i += 4096 / sizeof(Point)) points[i] = {};
  }

  void split_cell(std::size_t index) const {
    Cell& cell = tree.cells_[index];
    cell.splits.resize(2 * std::bit_ceil(cell.points.size() / leaf_points + 1));
    tree.split(cell.splits, 1, cell.points, leaf_points, supervisor);
  }

  PointTree& tree;
  PointSource source;
  Supervisor& supervisor;
  std::size_t stride;
  std::vector<std::vector<Point>> samples;
  std::vector<std::size_t> places;
};

BuildSteps PointTree::build_steps(const PointSource& source, std::size_t parts, double size,
                                  Supervisor& supervisor) {
  const std::size_t cells = std::bit_floor(parts);
  top_.resize(cells);
  cells_.resize(cells);
  // An odd stride does not fall into step with the items of the subsets.
  const std::size_t stride =
      static_cast<std::size_t>(size / sample_per_cell / static_cast<double>(cells)) | 1;
  const auto builder = std::make_shared<Builder>(Builder{*this, source, supervisor, stride,
                                                         std::vector<std::vector<Point>>(parts),
                                                         std::vector<std::size_t>(parts * cells)});
  const auto count = [](std::size_t& points, const Point&) { ++points; };
  const auto put = [this](std::size_t& place, const Point& point) { points_[place++] = point; };
  return {{parts, [=](std::size_t part) { builder->take_sample(part); }},
          {1, [=](std::size_t) { builder->make_top(); }},
          {parts, [=](std::size_t part) { builder->visit(part, count); }},
          {1, [=](std::size_t) { builder->allocate(); }},
          {cells, [=](std::size_t cell) { builder->touch(cell); }},
          {parts, [=](std::size_t part) { builder->visit(part, put); }},
          {cells, [=](std::size_t cell) { builder->split_cell(cell); }}};
}

void PointTree::split(std::vector<Split>& splits, std::size_t node, std::span<Point> points,
                      std::size_t leaf, Supervisor& supervisor) const {
  if (node >= splits.size() || points.size() <= leaf) return;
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
  splits[node] = {points[half].at[dimension], dimension};
  split(splits, 2 * node, points.first(half), leaf, supervisor);
  split(splits, 2 * node + 1, points.subspan(half), leaf, supervisor);
}

}  // namespace sumforge::kernels
