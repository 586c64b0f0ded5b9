#include "kernels/lists/model/estimate.hpp"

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

// The weight of one of `members`, drawn at random.
template <class Member>
Tilted one_member(std::span<const Member> members, double tilt) {
  const Sum anchor = tilt < 0 ? members.back().weight : members.front().weight;
  double mass = 0;
  double first = 0;
  double second = 0;
  for (const Member& member : members) {
    const auto weight = static_cast<double>(member.weight - anchor);
    const double odds = std::exp(-tilt * weight);
    mass += odds;
    first += odds * weight;
    second += odds * weight * weight;
  }
  const auto origin = static_cast<double>(anchor);
  return {std::log(mass / static_cast<double>(members.size())) - tilt * origin,
          origin + first / mass, second / mass - first * first / (mass * mass)};
}

// As if the members were drawn independently.
Tilted one_length(std::span<const Item> items, Length length, double tilt) {
  const Tilted one = one_member(items, tilt);
  const auto l = static_cast<double>(length);
  return {binomial_bits(std::ssize(items), length) * std::log(2) + l * one.log_mass, l * one.mean,
          l * one.variance};
}

// With repeats, a pass takes a step for each group, however many uses it has.
class Multisets {
 public:
  explicit Multisets(std::span<const Item> items) : uses_(uses_of(items)) {
    for (const ItemGroup& group : groups_of(items))
      factors_.push_back({group.weight, group.copies});
  }

  Tilted any_length(double tilt) const {
    Tilted sum;
    for (const Factor& factor : factors_) {
      const auto weight = static_cast<double>(factor.weight);
      const auto [mean, variance] = geometric_uses(tilt * weight, factor.copies);
      sum.log_mass += log_factor(tilt * weight, factor.copies);
      sum.mean += weight * mean;
      sum.variance += weight * weight * variance;
    }
    return sum;
  }

  // Members come in clumps of one value. It is as if fewer were drawn, and each counted for more.
  Tilted one_length(Length length, double tilt) const {
    const auto groups = static_cast<double>(factors_.size());
    const auto repeated = static_cast<double>(std::min(length - 1, uses_ - std::ssize(factors_)));
    const double clump = 1 + repeated / (groups + 1);
    const double draws = static_cast<double>(length) / clump;
    const Tilted one = one_member<Factor>(factors_, tilt * clump);
    return {choice_bits(uses_, std::ssize(factors_), length) * std::log(2) + draws * one.log_mass,
            draws * clump * one.mean, draws * clump * clump * one.variance};
  }

 private:
  Length uses_;
  std::vector<Factor> factors_;
};

}  // namespace

UseMoments geometric_uses(double decay, Length copies) {
  // Below this the distribution is as good as uniform, and the exact formulas lose their digits.
  constexpr double least_decay = 1e-3;
  const auto ways = static_cast<double>(copies + 1);
  if (ways * decay < least_decay) return {(ways - 1) / 2, (ways * ways - 1) / 12};
  const auto mean = [](double rate) { return 1 / std::expm1(rate); };
  const auto variance = [&](double rate) { return mean(rate) * (1 + mean(rate)); };
  return {mean(decay) - ways * mean(ways * decay),
          variance(decay) - ways * ways * variance(ways * decay)};
}

double choices(Length n, Length k) { return choices(n, n, k); }

double choices(Length n, Length groups, Length k) {
  return k < 0 || k > n ? 0 : std::min(greatest_estimate, std::exp2(choice_bits(n, groups, k)));
}

// A saddle-point estimate: tilt until the nearest wanted sum is the mean, where the sum is about
// normal, and undo the tilt.
double estimate_subsets(const ReducedProblem& reduced, std::span<const Item> items, Sums sums,
                        std::optional<Length> length) {
  const Totals totals(items);
  sums = sums & totals.reach(length ? Lengths{*length, *length} : Lengths{0, totals.size()});
  if (sums.empty()) return 0;
  if (items.empty() || length == 0) return 1;
  if (!length && totals.all() - sums.lo < sums.hi) sums = sums.mirrored(totals.all());

  const auto multisets = reduced.repeats ? std::optional(Multisets(items)) : std::nullopt;
  const auto tilted = [&](double tilt) {
    if (multisets)
      return length ? multisets->one_length(*length, tilt) : multisets->any_length(tilt);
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
