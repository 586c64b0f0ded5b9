// Counts the ways to make a vast sum from a few small values that may be used very often.
//
// The count is the coefficient of q^S in P(q) / Q(q), where Q is the product of the 1 - q^w. Bostan
// and Mori multiply both by Q(-q). The denominator then has only even powers, so just the terms of
// the numerator with the parity of S matter, and all powers can be halved, S among them. That is
// repeated until S is zero. Here Q stays a product: an even w is halved, and an odd w stays and
// multiplies the numerator by 1 + q^w. So a round takes only additions, and the numerator's degree
// never exceeds twice the total of the values.
//
// A value with at most c uses puts 1 - q^((c+1)w) in the numerator. Those factors are multiplied
// out, and each term of the result is counted apart, which is inclusion and exclusion. A range of
// sums is one more value of 1, which makes up the difference to the greatest sum.
//
// Cost: the values, times their total, times the bits of S, in additions.
#pragma once

#include <gmpxx.h>

#include <map>
#include <optional>

#include "kernels/counting/bounds.hpp"
#include "kernels/counting/series.hpp"

namespace sumforge::kernels {

/// A weight that is not negative, and how often it may be used. Only a positive one is unlimited.
struct RepeatedWeight {
  Sum weight = 0;
  std::optional<Sum> copies;
};

class Halving {
 public:
  /// Every weight is below 2^32, and the greatest sum is below `beyond_any_sum`.
  Halving(std::vector<RepeatedWeight> weights, Sums sums);

  /// The cost is infinite if too many weights have a large limit on their uses.
  Cost cost() const;
  mpz_class count(Supervisor& supervisor) const;

 private:
  void add(const RepeatedWeight& item);
  std::size_t terms() const;
  std::size_t limbs() const;
  mpz_class coefficient(Sum power, Supervisor& supervisor) const;

  Sum greatest_;
  /// The weights w of the denominator's factors 1 - q^w.
  std::vector<std::size_t> denominator_;
  /// The numerator is the product of these two. The first has the weights with few uses, each as a
  /// short polynomial. The second has the coefficients of a sparse polynomial, by their powers.
  std::vector<Factor> short_factors_;
  std::map<Sum, mpz_class> sparse_{{0, 1}};
};

}  // namespace sumforge::kernels
