// A power series in q with large coefficients, cut off after a fixed number of terms.
//
// The coefficients lie end to end in one array of limbs, which is read as one integer: the series
// at q = 2^(64 * limbs). Every operation is then a few long GMP additions, and only the result has
// to fit; coefficients may overflow or go negative on the way.
//
// Or else each coefficient is held only as its residue, in one limb, and the additions are vector
// loops. What is read from such a series is congruent to the true value.
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <span>

#include "kernels/build_steps.hpp"
#include "kernels/poll_timer.hpp"
#include "kernels/simd.hpp"

namespace sumforge::kernels {

enum class Sign { plus, minus };

constexpr Sign opposite(Sign sign) { return sign == Sign::plus ? Sign::minus : Sign::plus; }
/// The sign of (-1)^power.
constexpr Sign alternating(std::int64_t power) { return power % 2 == 0 ? Sign::plus : Sign::minus; }

/// The limbs for a coefficient below 2^bits.
constexpr std::size_t limbs_for(double bits) {
  return static_cast<std::size_t>(bits + 1) / GMP_NUMB_BITS + 1;
}

/// How coefficients are held: whole, or as residues.
struct Arithmetic {
  /// Below 2^63. Zero for whole numbers.
  Word modulus = 0;
  void (*add_residues)(const ResidueSum&) = nullptr;

  bool whole() const { return modulus == 0; }
  /// The limbs of a coefficient that would take `whole_limbs` if it were whole.
  std::size_t limbs(std::size_t whole_limbs) const { return whole() ? whole_limbs : 1; }
};

/// Its operations poll the supervisor, since one pass over a large series can take seconds.
class Series {
 public:
  /// Makes the constant `value`, with room to widen() up to `most_limbs` in place.
  Series(std::size_t terms, std::size_t limbs, mp_limb_t value, Supervisor& supervisor,
         Arithmetic arithmetic = {}, std::size_t most_limbs = 0);
  /// Does the same in the caller's memory, which has room for at least `terms * limbs`.
  Series(TableArray<mp_limb_t> memory, std::size_t terms, std::size_t limbs, mp_limb_t value,
         Supervisor& supervisor, Arithmetic arithmetic);
  /// Makes a series of one term.
  Series(const mpz_class& value, Supervisor& supervisor);
  // A copy would share the coefficients.
  Series(Series&&) = default;
  Series& operator=(Series&&) = default;

  std::size_t terms() const { return terms_; }

  /// total ±= the coefficient of q^term.
  void add_to(mpz_class& total, std::size_t term, Sign sign) const;

  /// ±= q^shift * other, which has as many limbs.
  void add(const Series& other, std::size_t shift, Sign sign);
  /// *= 1 ± q^power.
  void multiply(Sign sign, std::size_t power) { multiply(sign, power, 0, terms_); }
  /// The same for the terms in [first, last) alone.
  void multiply(Sign sign, std::size_t power, std::size_t first, std::size_t last);
  /// *= 1 + q^power for each of `powers`, none of them zero, in one pass over the terms. Only those
  /// in [first, last) come out right, and no coefficient may overflow.
  void multiply_by_each(std::span<const std::size_t> powers, std::size_t first, std::size_t last);
  /// /= 1 ± q^power; the terms below `first` count as zero. `power` is not zero.
  void divide(Sign sign, std::size_t power, std::size_t first = 0);
  /// *= 1 + q^power + ... + q^(copies * power). `power` is not zero.
  void multiply_by_copies(std::size_t power, std::size_t copies);
  /// /= (1 - q)(1 - q^2)(1 - q^3)..., which turns the constant 1 into the partition numbers.
  void divide_by_euler_function();
  void scale(mp_limb_t factor);
  /// `divisor` divides every coefficient, and each is whole and not negative.
  void shrink(mp_limb_t divisor);

  /// The term is zero.
  void set_to_one(std::size_t term) { *at(term) = 1; }
  void copy_term(std::size_t from, std::size_t to);
  /// Term i becomes what term 2i + `parity` was.
  void keep_every_other(std::size_t parity);
  /// Gives the coefficients at least `limbs`. Those from `used` on are zero.
  void widen(std::size_t limbs, std::size_t used);
  void truncate(std::size_t terms) { terms_ = std::min(terms_, terms); }

 private:
  mp_limb_t* at(std::size_t term) { return limbs_.data() + term * width_; }
  const mp_limb_t* at(std::size_t term) const { return limbs_.data() + term * width_; }
  void combine(std::size_t term, const mp_limb_t* source, std::size_t count, Sign sign);
  void add_residues(std::size_t term, const mp_limb_t* source, std::size_t count, Sign sign,
                    bool downwards);

  Arithmetic arithmetic_;
  std::size_t terms_;
  std::size_t width_;
  TableArray<mp_limb_t> limbs_;
  PollTimer timer_;
};

}  // namespace sumforge::kernels
