#include "kernels/lists/lattice/pruning.hpp"

#include <cmath>

namespace sumforge::kernels {
namespace {

constexpr std::size_t sample_size = 128;
// A node of the sample has at most this many children on each side of its centre.
constexpr int most_children_a_side = 4;
// A match gains about an equal share of the squared radius on each level. No bound allows a node
// more than this many levels' shares beyond that.
constexpr double levels_of_slack = 6;

struct Child {
  double square;
  std::size_t parent;
  double coefficient;
};

struct SampledNode {
  double square = 0;
  /// These are the components of the node's point along the directions below its level.
  Reals components;
};

// Returns the children within the bound, nearest first.
std::vector<Child> children_of(const std::vector<SampledNode>& nodes, double height, double bound) {
  std::vector<Child> children;
  for (std::size_t parent = 0; parent < nodes.size(); ++parent) {
    const double centre = -nodes[parent].components.back() / height;
    for (const double step : {-1, 1}) {
      double coefficient = std::floor(centre) + (step > 0 ? 1 : 0);
      for (int i = 0; i < most_children_a_side; ++i, coefficient += step) {
        const double square = nodes[parent].square + std::pow((coefficient - centre) * height, 2);
        if (square > bound) break;
        children.push_back({square, parent, coefficient});
      }
    }
  }
  std::ranges::stable_sort(children, {}, &Child::square);
  return children;
}

}  // namespace

Reals bounds_for_width(const Triangle& rows, double squared_radius, double width) {
  const std::size_t levels = rows.size() - 1;
  Reals bounds(levels);
  std::vector<SampledNode> nodes{{0, Reals(rows.back().begin(), rows.back().end() - 1)}};
  double stands_for = 1;
  for (std::size_t level = levels; level-- > 0;) {
    const double share =
        (static_cast<double>(levels - level) + levels_of_slack) / static_cast<double>(levels);
    bounds[level] = squared_radius * std::min(share, 1.0);
    std::vector<Child> children = children_of(nodes, rows[level][level], bounds[level]);
    if (const double room = std::ceil(width / stands_for);
        room < static_cast<double>(children.size())) {
      children.resize(static_cast<std::size_t>(room));
      bounds[level] = children.back().square;
    }
    // The next sample is spread evenly over the distances.
    std::vector<SampledNode> next(std::min(children.size(), sample_size));
    for (std::size_t i = 0; i < next.size(); ++i) {
      const Child& child = children[(2 * i + 1) * children.size() / (2 * next.size())];
      next[i] = {child.square, nodes[child.parent].components};
      next[i].components.pop_back();
      add_multiple(next[i].components, child.coefficient, rows[level]);
    }
    if (!next.empty())
      stands_for *= static_cast<double>(children.size()) / static_cast<double>(next.size());
    nodes = std::move(next);
  }
  return bounds;
}

double pruning_steps(std::size_t levels) {
  constexpr double steps_per_node = 80;
  return steps_per_node * sample_size * static_cast<double>(levels);
}

}  // namespace sumforge::kernels
