// Between GMP's integers and the machine's.
#pragma once

#include <gmpxx.h>

#include <array>
#include <cmath>

#include "kernels/interval.hpp"
#include "kernels/mask.hpp"

namespace sumforge::kernels {

static_assert(std::is_same_v<mp_limb_t, Word>, "sumforge needs a 64-bit platform");

inline MaskView words_of(const mpz_class& value) {
  return {mpz_limbs_read(value.get_mpz_t()), mpz_size(value.get_mpz_t())};
}

inline mpz_class to_big(MaskView words) {
  mpz_class value;
  mpz_import(value.get_mpz_t(), words.size(), -1, sizeof(Word), 0, 0, words.data());
  return value;
}

inline mpz_class to_big(Sum sum) {
  const Sum size = magnitude(sum);
  const mpz_class value =
      to_big(std::array{static_cast<Word>(size), static_cast<Word>(size >> 64)});
  return sum < 0 ? -value : value;
}

/// Saturates at ±beyond_any_sum.
inline Sum to_sum(const mpz_class& value) {
  const Sum low = mpz_getlimbn(value.get_mpz_t(), 0);
  const Sum high = mpz_getlimbn(value.get_mpz_t(), 1);
  if (mpz_size(value.get_mpz_t()) > 2 || high >= beyond_any_sum >> 64)
    return sgn(value) * beyond_any_sum;
  return sgn(value) * (high << 64 | low);
}

/// Saturates; `value` is not negative.
inline std::uint64_t to_uint64(const mpz_class& value) {
  return value.fits_ulong_p() ? value.get_ui() : UINT64_MAX;
}

/// Infinite where the value is too large, which GMP's own conversion does not promise.
inline double to_double(const mpz_class& value) {
  return mpz_sizeinbase(value.get_mpz_t(), 2) > 1000 ? HUGE_VAL : value.get_d();
}

inline mpz_class power_of_ten(int exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(exponent));
  return power;
}

}  // namespace sumforge::kernels
