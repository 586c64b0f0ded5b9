#include "kernels/lists/estimate.hpp"

#include <cmath>
#include <vector>

#include "kernels/counting/bounds.hpp"

namespace sumforge::kernels {
namespace {

// The tilt lies between one that hardly moves the greatest sum's odds, and one at which each unit
// of weight divides them by fifty. Each halving takes a pass over the items; these find it to
// within 1%.
constexpr double negligible_tilt = 0.01;
constexpr double steepest_tilt = 4;
constexpr int tilt_halvings = 14;

// The normal density's constant, as exactly as an estimate needs it.
constexpr double root_of_two_pi = 2.5;

// The sum of a random subset when each is weighted by e^(-tilt * sum).
struct Tilted {
  double log_mass = 0;
  double mean = 0;
  double variance = 0;
};

// Of a group of tied items, any number may be taken, each in one way.
Tilted any_length(std::span<const Item> items, double tilt) {
  Tilted sum;
  double taken = 0;
  double mass = 1;
  double first = 0;
  double second = 0;
  for (const Item& item : items) {
    taken += static_cast<double>(item.weight);
    const double odds = std::exp(-tilt * taken);
    mass += odds;
    first += odds * taken;
    second += odds * taken * taken;
    if (item.tied) continue;
    sum.log_mass += std::log(mass);
    sum.mean += first / mass;
    sum.variance += second / mass - first * first / (mass * mass);
    taken = first = second = 0;
    mass = 1;
  }
  return sum;
}

// As if the members were drawn independently.
Tilted one_length(std::span<const Item> items, Length length, double tilt) {
  const Sum anchor = tilt < 0 ? items.back().weight : items.front().weight;
  double mass = 0;
  double first = 0;
  double second = 0;
  for (const Item& item : items) {
    const auto weight = static_cast<double>(item.weight - anchor);
    const double odds = std::exp(-tilt * weight);
    mass += odds;
    first += odds * weight;
    second += odds * weight * weight;
  }
  const auto l = static_cast<double>(length);
  const auto origin = static_cast<double>(anchor);
  const auto n = static_cast<double>(items.size());
  return {binomial_bits(std::ssize(items), length) * std::log(2) +
              l * (std::log(mass / n) - tilt * origin),
          l * (origin + first / mass), l * (second / mass - first * first / (mass * mass))};
}

}  // namespace

double choices(Length n, Length k) {
  return k < 0 || k > n ? 0 : std::min(greatest_estimate, std::exp2(binomial_bits(n, k)));
}

// A saddle-point estimate: tilt until the nearest wanted sum is the mean, where the sum is about
// normal, and undo the tilt.
double estimate_subsets(std::span<const Item> items, Sums sums, std::optional<Length> length) {
  const Totals totals({items.begin(), items.end()});
  sums = sums & totals.reach(length ? Lengths{*length, *length} : Lengths{0, totals.size()});
  if (sums.empty()) return 0;
  if (items.empty() || length == 0) return 1;
  if (!length && totals.all() - sums.lo < sums.hi) sums = sums.mirrored(totals.all());

  const auto tilted = [&](double tilt) {
    return length ? one_length(items, *length, tilt) : any_length(items, tilt);
  };
  const Tilted level = tilted(0);
  const double target =
      std::clamp(level.mean, static_cast<double>(sums.lo), static_cast<double>(sums.hi));
  const double sign = target > level.mean && length ? -1 : 1;
  double gentle = negligible_tilt / static_cast<double>(totals.all() + 1);
  double steep = steepest_tilt;
  for (int halving = 0; halving < tilt_halvings; ++halving) {
    const double middle = std::sqrt(gentle * steep);
    (sign * (tilted(sign * middle).mean - target) > 0 ? gentle : steep) = middle;
  }
  const Tilted saddle = tilted(sign * gentle);
  const double width = std::min(static_cast<double>(sums.size()), 1 + 1 / gentle);
  const double share =
      std::min(1.0, width / (root_of_two_pi * std::sqrt(std::max(saddle.variance, 0.0)) + 1));
  const double log_count = std::min(saddle.log_mass + sign * gentle * target, level.log_mass);
  return std::min(greatest_estimate, std::exp(log_count) * share);
}

}  // namespace sumforge::kernels
