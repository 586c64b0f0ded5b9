#include "engine/counting/by_halving.hpp"

namespace sumforge::engine {
namespace {

using kernels::magnitude;
using kernels::RepeatedWeight;
using kernels::Sums;

// A larger value would need a numerator of many gigabytes.
constexpr Sum greatest_halved_value = UINT32_MAX;

// Returns the values with their free uses. Under `distinct`, equal values are one.
std::vector<RepeatedWeight> free_uses(const WholeQuery& query) {
  std::vector<RepeatedWeight> all;
  for (std::size_t i = 0; i < query.positions(); ++i) {
    const std::uint64_t uses = query.allowed_uses[i];
    if (uses == 0) continue;
    all.push_back({query.values[i]});
    if (uses != any_number) all.back().copies = uses - (kernels::holds(query.included, i) ? 1 : 0);
  }
  if (!query.distinct) return all;
  std::ranges::sort(all, {}, &RepeatedWeight::weight);
  std::vector<RepeatedWeight> merged;
  for (const RepeatedWeight& next : all) {
    if (merged.empty() || merged.back().weight != next.weight) {
      merged.push_back(next);
    } else if (std::optional<Sum>& copies = merged.back().copies) {
      copies = next.copies ? std::optional(*copies + *next.copies) : std::nullopt;
    }
  }
  return merged;
}

}  // namespace

std::optional<kernels::Halving> halving_for(const WholeQuery& query) {
  if (!query.repeats || query.target || !query.also.empty() || query.remainders ||
      query.limits.least_length > 0 || query.limits.greatest_length)
    return std::nullopt;
  // The readers of files and of Python's arguments put this number in place of any larger one.
  if (std::ranges::count(query.allowed_uses, any_number - 1) > 0) return std::nullopt;
  std::vector<RepeatedWeight> weights = free_uses(query);
  Sum factor = 0;
  for (const RepeatedWeight& item : weights) factor = kernels::gcd(factor, item.weight);
  if (factor == 0) factor = 1;
  // The values without a limit have one sign. If that is minus, the whole query is mirrored.
  const auto is_unlimited = [](const RepeatedWeight& item) { return !item.copies; };
  const auto unlimited = std::ranges::find_if(weights, is_unlimited);
  if (unlimited != weights.end() && unlimited->weight < 0) factor = -factor;

  // A range's end is cut off at `beyond_any_sum`, which so many uses could exceed.
  const auto is_cut_off = [](std::optional<Sum> end) {
    return end && magnitude(*end) >= kernels::beyond_any_sum;
  };
  if (is_cut_off(query.limits.least_sum) || is_cut_off(query.limits.greatest_sum))
    return std::nullopt;
  Sums sums = query.sums;
  kernels::for_each_bit(query.included, [&](std::size_t i) { sums = sums - query.values[i]; });
  sums = kernels::divided(sums, factor);

  // Leaving out a use of a negative value is taking a use of a positive one.
  Sum limited_total = 0;
  for (auto& [weight, copies] : weights) {
    weight /= factor;
    if (magnitude(weight) > greatest_halved_value || (weight <= 0 && !copies)) return std::nullopt;
    if (weight < 0) sums = sums - weight * *copies;
    weight = magnitude(weight);
    limited_total += weight * copies.value_or(0);
  }
  const bool has_least =
      (factor > 0 ? query.limits.least_sum : query.limits.greatest_sum).has_value();
  const bool has_greatest =
      (factor > 0 ? query.limits.greatest_sum : query.limits.least_sum).has_value();
  if (!has_least) sums.lo = 0;
  if (unlimited == weights.end() && (!has_greatest || sums.hi > limited_total))
    sums.hi = limited_total;
  return kernels::Halving(std::move(weights), sums);
}

}  // namespace sumforge::engine
