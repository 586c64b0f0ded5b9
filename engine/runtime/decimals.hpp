// Decimals as integers of a common unit, for exact arithmetic.
#pragma once

#include <sumforge/numbers.hpp>

#include <cassert>

#include "kernels/big.hpp"

namespace sumforge::engine {

/// The most decimals that a Decimal has, so every one is a whole number of these.
inline constexpr int finest_decimals = 38;

/// In units of 10^-decimals.
inline mpz_class scaled(const Decimal& value, int decimals = finest_decimals) {
  assert(decimals >= value.decimals());
  return kernels::to_big(value.units()) * kernels::power_of_ten(decimals - value.decimals());
}

}  // namespace sumforge::engine
