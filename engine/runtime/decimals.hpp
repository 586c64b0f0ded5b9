// Decimals as integers of a common unit, for exact arithmetic.
#pragma once

#include <sumforge/numbers.hpp>

#include <cassert>

#include "kernels/big.hpp"

namespace sumforge::engine {

/// The most decimals that a Decimal has, so every one is a whole number of these.
inline constexpr int finest_decimals = 38;

/// The most digits of a value, at its list's decimals. The rest is room for sums.
inline constexpr int most_value_digits = 30;

/// In units of 10^-decimals.
inline mpz_class scaled(const Decimal& value, int decimals = finest_decimals) {
  assert(decimals >= value.decimals());
  return kernels::to_big(value.units()) * kernels::power_of_ten(decimals - value.decimals());
}

/// Returns a number of the finest units as a Decimal. It has no more than so many decimals.
inline Decimal decimal_of(const mpz_class& finest, int decimals) {
  const mpz_class units = finest / kernels::power_of_ten(finest_decimals - decimals);
  return Decimal::parse(units.get_str() + "e-" + std::to_string(decimals));
}

/// A number of the finest units in those of 10^-decimals: rounded down, and up. It saturates.
inline kernels::Sums units_around(const mpz_class& finest, int decimals) {
  const mpz_class unit = kernels::power_of_ten(finest_decimals - decimals);
  mpz_class down;
  mpz_class up;
  mpz_fdiv_q(down.get_mpz_t(), finest.get_mpz_t(), unit.get_mpz_t());
  mpz_cdiv_q(up.get_mpz_t(), finest.get_mpz_t(), unit.get_mpz_t());
  return {kernels::to_sum(down), kernels::to_sum(up)};
}

}  // namespace sumforge::engine
