#include "engine/planning/uses.hpp"

#include <sumforge/query.hpp>

#include "engine/runtime/decimals.hpp"
#include "engine/runtime/errors.hpp"
#include "kernels/big.hpp"

namespace sumforge::engine {
namespace {

using kernels::magnitude;
using kernels::Sum;
using kernels::to_big;

// The values of one sign, with that sign taken as positive.
class Side {
 public:
  Side(int sign, std::span<const Sum> values, std::span<const std::uint64_t> allowed,
       const UseLimits& limits)
      : least_length_(limits.least_length) {
    mpz_class against;  // the most that the values of the other sign can take away
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (sign * values[i] >= 0) continue;
      if (allowed[i] == any_number) return;
      against += to_big(magnitude(values[i])) * allowed[i];
    }
    const std::optional<Sum> near_end = sign > 0 ? limits.least_sum : limits.greatest_sum;
    const std::optional<Sum> far_end = sign > 0 ? limits.greatest_sum : limits.least_sum;
    if (far_end) room_ = to_big(sign * *far_end) + against;
    if (!limits.target) return;
    const Sum target = sign > 0 ? limits.target->lo : -limits.target->hi;
    room_to_target_ = to_big(near_end ? std::max(target, sign * *near_end) : target) + against;
  }

  /// A nearest subset can pass the target by one use. With a further one, it would be nearer
  /// without, unless its length needs that use.
  std::uint64_t most_uses(Sum value) const {
    const auto fitting = [&](const mpz_class& room) {
      const mpz_class uses = room < 0 ? mpz_class(0) : mpz_class(room / to_big(magnitude(value)));
      return std::min(kernels::to_uint64(uses), any_number - 2);
    };
    std::uint64_t most = room_ ? fitting(*room_) : any_number;
    if (room_to_target_)
      most = std::min(most, std::max<std::uint64_t>(least_length_, fitting(*room_to_target_) + 1));
    return most;
  }

 private:
  kernels::Length least_length_;
  /// What this side's values may add up to, if that has a bound.
  std::optional<mpz_class> room_;
  std::optional<mpz_class> room_to_target_;
};

std::string why_endless(std::span<const Sum> values, std::span<const std::uint64_t> allowed,
                        std::size_t index) {
  if (values[index] == 0) return fmt::format("position {} holds a zero", index + 1);
  for (std::size_t other = 0; other < values.size(); ++other) {
    if (allowed[other] == any_number && values[other] != 0 &&
        (values[other] < 0) != (values[index] < 0))
      return fmt::format("positions {} and {} can cancel each other", index + 1, other + 1);
  }
  return fmt::format("--sum has no {} end", values[index] > 0 ? "upper" : "lower");
}

}  // namespace

std::vector<std::uint64_t> uses_within(std::span<const Sum> values,
                                       std::span<const std::uint64_t> allowed,
                                       const UseLimits& limits) {
  std::vector<std::uint64_t> within(allowed.begin(), allowed.end());
  for (std::uint64_t& uses : within) {
    if (limits.greatest_length) uses = std::min<std::uint64_t>(uses, *limits.greatest_length);
  }
  const Side positive(1, values, within, limits);
  const Side negative(-1, values, within, limits);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] != 0)
      within[i] = std::min(within[i], (values[i] > 0 ? positive : negative).most_uses(values[i]));
  }
  return within;
}

std::vector<std::uint32_t> greatest_uses(std::span<const Sum> values,
                                         std::span<const std::uint64_t> allowed,
                                         const UseLimits& limits) {
  std::vector<std::uint32_t> greatest;
  Sum all = 0;
  for (const std::uint64_t uses : uses_within(values, allowed, limits)) {
    if (uses == any_number) {
      reject(
          "if anything matches, the family is endless: {}; an upper end to --length, or a number "
          "in place of 'any', would bound it",
          why_endless(values, allowed, greatest.size()));
    }
    greatest.push_back(static_cast<std::uint32_t>(uses));
    all += uses;
  }
  if (all > max_uses) {
    throw TooManyUses(Error::Kind::invalid,
                      fmt::format("the values could be used {}{} times in all, above the limit of "
                                  "{}; allow fewer repeats, or give --length an upper end",
                                  all >= any_number - 2 ? "over " : "", all, max_uses));
  }
  return greatest;
}

void check_total(std::span<const Sum> values, std::span<const std::uint32_t> uses) {
  Sum all = 0;
  Sum largest = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    all += uses[i];
    if (uses[i] > 0) largest = std::max(largest, magnitude(values[i]));
  }
  // As much as the longest list without repeats can reach.
  if (to_big(largest) * to_big(all) > kernels::power_of_ten(most_value_digits) * max_positions)
    throw TooManyUses(
        Error::Kind::invalid,
        fmt::format("with {} uses in all, values of this size could add up to more than 34 digits",
                    all));
}

}  // namespace sumforge::engine
