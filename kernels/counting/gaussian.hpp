// One row of the paper's length-sum distribution LD, without the rows around it.
//
// The subsets of {1..n} with l elements are counted by sum by the Gaussian binomial [n, l], shifted
// by the smallest sum. Its neighbours in n and l are each one product and one quotient away.
#pragma once

#include "kernels/counting/bounds.hpp"
#include "kernels/counting/row.hpp"

namespace sumforge::kernels {

class Gaussian {
 public:
  static Lattice lattice(Length n, Length l) { return {triangle(l), 1, Sum{l} * (n - l), true}; }

  /// The limbs that serve `terms` terms of every [n, k] with k up to `l`.
  static std::size_t limbs(Length n, Length l, Sum terms) {
    return limbs_for(std::min(binomial_bits(n, std::min(l, n / 2)), partition_bits(terms)));
  }

  /// [n, 0].
  Gaussian(Length n, std::size_t terms, std::size_t limbs, Supervisor& supervisor,
           Arithmetic arithmetic = {})
      : n_(n), totals_(terms, limbs, 1, supervisor, arithmetic) {
    totals_.divide(Sign::minus, 1);
  }

  Length length() const { return l_; }
  const Series& totals() const { return totals_; }
  Row row() const { return {&totals_, lattice(n_, l_)}; }
  /// The row of the complements, which have n - l elements.
  Row opposite_row() const { return {&totals_, lattice(n_, n_ - l_)}; }

  /// To [n, l+1].
  void lengthen() {
    ratio(n_ - l_, l_ + 1);
    ++l_;
  }
  /// To [n, l-1].
  void shorten() {
    ratio(l_, n_ - l_ + 1);
    --l_;
  }
  /// To [n-1, l].
  void drop_largest() {
    ratio(n_ - l_, n_);
    --n_;
  }
  void truncate(std::size_t terms) { totals_.truncate(terms); }

 private:
  void ratio(Length above, Length below) {
    totals_.divide(Sign::minus, static_cast<std::size_t>(below));
    totals_.multiply(Sign::minus, static_cast<std::size_t>(above));
  }

  Length n_;
  Length l_ = 0;
  Series totals_;
};

}  // namespace sumforge::kernels
