#include "kernels/counting/bounds.hpp"

#include <cmath>
#include <numbers>

namespace sumforge::kernels {

double binomial_bits(Length n, Length k) {
  const auto log_factorial = [](Length value) {
    int sign = 0;
    return lgamma_r(static_cast<double>(value) + 1, &sign);  // lgamma writes to a global
  };
  return (log_factorial(n) - log_factorial(k) - log_factorial(n - k)) / std::numbers::ln2;
}

// Chernoff: for every t > 0 the count is at most e^(t * most) times the product of 1 + e^(-t * w).
// The exponent is convex in t, so the search ends where it stops falling.
double subset_bits(std::span<const Sum> weights, Sum most) {
  const auto all = static_cast<double>(weights.size());
  const double limit = static_cast<double>(most) + 1;
  double best = HUGE_VAL;
  for (double t = (all + 1) / limit; t * limit > 0.25;) {
    double exponent = t * limit;
    for (const Sum weight : weights) {
      const double decay = t * static_cast<double>(weight);
      if (decay > 40) break;
      exponent += std::log1p(std::exp(-decay));
    }
    if (exponent >= best) break;
    best = exponent;
    t /= 1.5;
  }
  return std::min(all, best / std::numbers::ln2);
}

// p(x) < e^(pi * sqrt(2x/3)).
double partition_bits(Sum most) {
  const auto x = static_cast<double>(most);
  return std::numbers::pi * std::sqrt(2 * x / 3) / std::numbers::ln2 + std::log2(x + 1);
}

}  // namespace sumforge::kernels
