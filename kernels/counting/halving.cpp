#include "kernels/counting/halving.hpp"

#include <cmath>
#include <numeric>

#include "kernels/big.hpp"

namespace sumforge::kernels {
namespace {

// A weight with up to this many uses is multiplied out. That lengthens the numerator, where a
// sparse factor would double the work.
constexpr Sum most_short_copies = 16;
constexpr std::size_t most_sparse_terms = 1 << 12;

// A pass over the numerator makes a call for each stretch as long as its weight.
constexpr double steps_per_call = 10;

double rounds_for(Sum power) { return std::log2(static_cast<double>(power) + 1) + 1; }

}  // namespace

Halving::Halving(std::vector<RepeatedWeight> weights, Sums sums) : greatest_(sums.hi) {
  if (sums.empty() || sums.hi < 0) sparse_.clear();
  if (!sums.single()) weights.push_back({1, sums.hi - sums.lo});
  for (const RepeatedWeight& item : weights) {
    if (!sparse_.empty() && sparse_.size() <= most_sparse_terms) add(item);
  }
}

void Halving::add(const RepeatedWeight& item) {
  if (item.weight == 0) {
    for (auto& [power, factor] : sparse_) factor *= to_big(item.copies.value() + 1);
    return;
  }
  const Sum fitting = greatest_ / item.weight;
  const Sum copies = std::min(item.copies.value_or(fitting), fitting);
  if (copies == 0) return;
  if (copies <= most_short_copies && copies < fitting)
    return short_factors_.push_back({item.weight, static_cast<Length>(copies)});
  denominator_.push_back(static_cast<std::size_t>(item.weight));
  const Sum too_much = (copies + 1) * item.weight;
  // The terms go from the highest down, so that each is read before it is changed.
  for (auto term = sparse_.upper_bound(greatest_ - too_much); term != sparse_.begin();) {
    --term;
    sparse_[term->first + too_much] -= term->second;
  }
}

std::size_t Halving::terms() const {
  const Sum total = std::reduce(denominator_.begin(), denominator_.end(), Sum{0}, std::plus<Sum>());
  Sum degree = 0;
  for (const Factor& factor : short_factors_) degree += factor.weight * factor.copies;
  return static_cast<std::size_t>(std::clamp<Sum>(greatest_, 0, std::max(degree, total) + total)) +
         1;
}

// Each multiplication by 1 + q^w at most doubles a coefficient.
std::size_t Halving::limbs() const {
  double bits = static_cast<double>(denominator_.size()) * rounds_for(std::max<Sum>(greatest_, 0));
  for (const Factor& factor : short_factors_) bits += std::log2(factor.copies + 1);
  return limbs_for(bits);
}

Cost Halving::cost() const {
  if (sparse_.empty()) return {};
  if (sparse_.size() > most_sparse_terms) return {HUGE_VAL, HUGE_VAL};
  const auto width = static_cast<double>(limbs());
  const auto pass = [width](auto weight) {
    return width + steps_per_call / static_cast<double>(weight);
  };
  double per_term = rounds_for(greatest_) * pass(1);
  for (const std::size_t weight : denominator_) per_term += rounds_for(greatest_) * pass(weight);
  for (const Factor& factor : short_factors_) per_term += 2 * pass(factor.weight);
  const auto size = static_cast<double>(terms());
  return {size * width * sizeof(mp_limb_t), size * per_term * static_cast<double>(sparse_.size())};
}

mpz_class Halving::count(Supervisor& supervisor) const {
  supervisor.require(cost().bytes, "the table of counts");
  mpz_class total;
  for (const auto& [power, factor] : sparse_) {
    if (factor != 0) total += factor * coefficient(greatest_ - power, supervisor);
  }
  return total;
}

mpz_class Halving::coefficient(Sum power, Supervisor& supervisor) const {
  Series numerator(terms(), limbs(), 1, supervisor);
  for (const auto& [weight, copies] : short_factors_)
    numerator.multiply_by_copies(static_cast<std::size_t>(weight),
                                 static_cast<std::size_t>(copies));
  for (std::vector weights = denominator_; power > 0; power /= 2) {
    supervisor.poll();
    if (power < numerator.terms()) numerator.truncate(static_cast<std::size_t>(power) + 1);
    for (std::size_t& weight : weights) {
      if (weight % 2 == 0) {
        weight /= 2;
      } else {
        numerator.multiply(Sign::plus, weight);
      }
    }
    numerator.keep_every_other(static_cast<std::size_t>(power % 2));
  }
  mpz_class found;
  numerator.add_to(found, 0, Sign::plus);
  return found;
}

}  // namespace sumforge::kernels
