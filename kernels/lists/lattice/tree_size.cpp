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
// For a very short length, the target uses up most of the radius, and is so near to a point with no
// item that the heuristic counts far too few nodes. To allow for that, a part of what would fail is
// taken to pass. That part is the target's share of the radius, to this power.
constexpr double lopsided_power = 2;

}  // namespace

TreeSize::TreeSize(const std::vector<double>& heights, std::size_t coordinates,
                   double target_square)
    : target_square_(target_square), log_balls_{0, std::log(2)} {
  const auto size = static_cast<double>(coordinates);
  const double leniency = std::pow(target_square / size, lopsided_power);
  for (std::size_t level = 0; level < heights.size(); ++level) {
    const auto depth = static_cast<double>(heights.size() - level);
    const double passing = std::pow(passing_share + passing_growth * depth / size, 2);
    squared_radii_.push_back(std::lerp(target_square, size, std::lerp(passing, 1.0, leniency)));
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
