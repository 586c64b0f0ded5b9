#include "kernels/lists/lattice/tree_size.hpp"

#include <cmath>
#include <numbers>

namespace sumforge::kernels {
namespace {

// In a typical direction, a projection passes up to sqrt(2 / pi) of the cube's radius. In many
// dimensions most of the volume lies in the luckier directions, by a share that was fitted to the
// nodes of random lists.
constexpr double passing_share = 0.8;
constexpr double passing_growth = 0.06;

}  // namespace

TreeSize::TreeSize(const std::vector<double>& heights, std::size_t coordinates)
    : log_balls_{0, std::log(2)} {
  const auto size = static_cast<double>(coordinates);
  for (std::size_t level = 0; level < heights.size(); ++level) {
    const auto depth = static_cast<double>(heights.size() - level);
    squared_radii_.push_back(size * std::pow(passing_share + passing_growth * depth / size, 2));
    log_heights_.push_back(log_heights_.back() + std::log(heights[level]));
    log_balls_.push_back(log_balls_[level] +
                         std::log(2 * std::numbers::pi / static_cast<double>(level + 2)));
  }
}

double TreeSize::below(std::size_t level, double square) const {
  double nodes = 1;
  for (std::size_t lower = 0; lower < level; ++lower) {
    const double room = squared_radii_[lower] - square;
    if (room <= 0) break;
    const std::size_t depth = level - lower;
    nodes += std::exp(log_balls_[depth] + static_cast<double>(depth) / 2 * std::log(room) -
                      (log_heights_[level] - log_heights_[lower]));
  }
  return nodes;
}

}  // namespace sumforge::kernels
