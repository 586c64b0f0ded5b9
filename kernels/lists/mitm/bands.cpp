#include "kernels/lists/mitm/bands.hpp"

#include <cmath>

#include "kernels/counting/bounds.hpp"

namespace sumforge::kernels {
namespace {

// A band is one standard deviation wide, and there are this many on either side of the middle one.
// Narrower bands would sort the choices better, and each is one more walk of the heavy items.
constexpr int bands_per_side = 4;

// The sum of a random subset of the core, taken as normal.
struct Spread {
  double mean;
  double deviation;
  double log_subsets;
};

Spread spread_of(const ReducedProblem& core, Length length) {
  double total = 0;
  double squares = 0;
  double variance = 0;
  const std::vector<ItemGroup> groups = groups_of(core.items);
  for (const ItemGroup& group : groups) {
    const auto weight = static_cast<double>(group.weight);
    const auto copies = static_cast<double>(group.copies);
    total += weight * copies;
    squares += weight * weight * copies;
    variance += weight * weight * copies * (copies + 2) / 12;
  }
  if (!core.by_length) return {total / 2, 1 + std::sqrt(variance), 0};
  const double uses = std::max(1.0, static_cast<double>(core.uses()));
  const double share = static_cast<double>(length) / uses;
  return {total * share,
          1 + std::sqrt(std::max(0.0, share * (1 - share) * (squares - total * total / uses))),
          choice_bits(core.uses(), std::ssize(groups), length) * std::log(2)};
}

}  // namespace

ReducedProblem core_of(const ReducedProblem& reduced, std::size_t size) {
  ReducedProblem core{
      {.items = {reduced.items.begin(), reduced.items.begin() + static_cast<std::ptrdiff_t>(size)},
       .base = reduced.base,
       .by_length = reduced.by_length,
       .repeats = reduced.repeats}};
  core.sums = {0, std::min(reduced.sums.hi, Totals(core.items).all())};
  const Length longest = std::min(reduced.lengths.hi, core.uses());
  core.lengths = {reduced.by_length ? longest : 0, longest};
  return core;
}

std::vector<Band> bands_of(const ReducedProblem& reduced, const ReducedProblem& core) {
  const Totals light(core.items);
  const Totals heavy(std::span(reduced.items).subspan(core.items.size()));
  const Sum slack = reduced.sums.hi - reduced.sums.lo;
  std::vector<Band> bands;
  for (Length length = 0; length <= core.length(); ++length) {
    const Sums own = core.by_length ? light.reach(length) : Sums{0, light.all()};
    const Sums taken =
        core.by_length ? heavy.reach(reduced.length() - length) : Sums{0, heavy.all()};
    if (taken.empty()) continue;
    const Sums left = Sums{own.lo, own.hi + slack} & taken.mirrored(reduced.sums.hi);
    const Spread spread = spread_of(core, length);
    const double middle = spread.mean + static_cast<double>(slack) / 2;
    Sum first = left.lo;
    for (int band = -bands_per_side; band <= bands_per_side; ++band) {
      const auto end = static_cast<Sum>(middle + (band + 0.5) * spread.deviation);
      const Sums sums{first, band == bands_per_side ? left.hi : std::min(end, left.hi)};
      if (sums.empty()) continue;
      first = sums.hi + 1;
      const double off =
          std::clamp(middle, static_cast<double>(sums.lo), static_cast<double>(sums.hi)) - middle;
      bands.push_back({length, sums,
                       spread.log_subsets - std::log(spread.deviation) -
                           std::pow(off / spread.deviation, 2) / 2});
    }
  }
  std::ranges::stable_sort(bands, std::greater(), &Band::log_density);
  return bands;
}

Problem heavy_choices(const ReducedProblem& reduced, const ReducedProblem& core, const Band& band) {
  Problem heavy{.items = {reduced.items.begin() + core.size(), reduced.items.end()},
                .base = reduced.base,
                .sums = band.greatest_sums.mirrored(reduced.sums.hi),
                .by_length = reduced.by_length,
                .repeats = reduced.repeats};
  heavy.lengths = reduced.by_length ? reduced.lengths - band.length : Lengths{0, heavy.uses()};
  return heavy;
}

}  // namespace sumforge::kernels
