#include "kernels/consecutive/product/outline.hpp"

#include <cmath>
#include <numbers>

namespace sumforge::kernels {
namespace {

// Newton's method stops when a step promises to change the count's logarithm by less than this.
constexpr double close_enough = 0.1;
// Only a node at an extreme of its sums takes more than a dozen, and that has few subsets.
constexpr int most_newton_steps = 48;

struct LogOdds {
  double per_weight = 0;
  double per_item = 0;

  double of(std::uint32_t weight) const { return per_weight * weight + per_item; }
};

// The chance that an item is chosen, and log(1 + odds).
std::pair<double, double> chance_and_log_total(double log_odds) {
  const double lesser = std::exp(-std::abs(log_odds));
  return {(log_odds > 0 ? 1 : lesser) / (1 + lesser), std::max(log_odds, 0.0) + std::log1p(lesser)};
}

// For any odds, `bound` is at least the logarithm of the count. It is convex, and least where the
// expected sum and length are the node's. The other fields are its derivatives.
struct Moments {
  Moments(const GroundSet& ground, const Node& node, bool by_length, LogOdds odds)
      : bound(-odds.per_weight * node.sum - odds.per_item * node.length),
        excess_sum(-static_cast<double>(node.sum)),
        excess_length(-static_cast<double>(node.length)) {
    for (std::uint32_t item = 0; item < node.items; ++item) {
      const double weight = ground.weight(item);
      const auto [chance, log_total] = chance_and_log_total(odds.of(ground.weight(item)));
      const double variance = chance * (1 - chance);
      bound += log_total;
      excess_sum += chance * weight;
      excess_length += chance;
      sum_variance += variance * weight * weight;
      covariance += variance * weight;
      length_variance += variance;
    }
    if (by_length) return;
    excess_length = covariance = 0;
    length_variance = 1 / (2 * std::numbers::pi);  // which leaves the count as it is
  }

  double determinant() const { return sum_variance * length_variance - covariance * covariance; }

  LogOdds newton_step() const {
    return {(covariance * excess_length - length_variance * excess_sum) / determinant(),
            (covariance * excess_sum - sum_variance * excess_length) / determinant()};
  }

  double bound;
  double excess_sum;
  double excess_length;
  double sum_variance = 0;
  double covariance = 0;
  double length_variance = 0;
};

}  // namespace

Outline::Outline(const GroundSet& ground, const Node& node, bool by_length) {
  const Node light{node.sum, by_length ? node.length : 0,
                   std::min(node.items, ground.at_most(node.sum))};
  LogOdds odds;
  Moments at(ground, light, by_length, odds);
  double damping = 1;
  for (int steps = 0; steps < most_newton_steps && at.determinant() > 0; ++steps) {
    const LogOdds step = at.newton_step();
    if (-(step.per_weight * at.excess_sum + step.per_item * at.excess_length) < close_enough) break;
    const LogOdds tried{odds.per_weight + damping * step.per_weight,
                        odds.per_item + damping * step.per_item};
    const Moments there(ground, light, by_length, tried);
    damping = there.bound < at.bound ? 1 : damping / 2;
    if (damping < 1) continue;
    odds = tried;
    at = there;
  }

  const double spread = 2 * std::numbers::pi * std::sqrt(std::max(at.determinant(), 0.0));
  subsets_ = std::exp(at.bound) / std::max(spread, 1.0);
  for (std::uint32_t item = 0; item < light.items; ++item) {
    const double log_odds = odds.of(ground.weight(item));
    const auto [chance, log_total] = chance_and_log_total(log_odds);
    mean_length_ += chance;
    entropy_.push_back(entropy_.back() + std::max(log_total - chance * log_odds, 0.0));
  }
}

double Outline::share_below(std::uint32_t items) const {
  return items + 1 < entropy_.size() && entropy_.back() > 0 ? entropy_[items] / entropy_.back() : 1;
}

std::uint32_t Outline::middle() const {
  return static_cast<std::uint32_t>(
      std::lower_bound(entropy_.begin(), entropy_.end(), entropy_.back() / 2) - entropy_.begin());
}

}  // namespace sumforge::kernels
