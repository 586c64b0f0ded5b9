// Exact sums and closed intervals of them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

namespace sumforge::kernels {

/// The engine admits at most 2^16 values, each below 10^30 < 2^100, so a total stays below 2^116.
/// It admits no repeats that could exceed that.
__extension__ using Sum = __int128;
using Length = std::int64_t;

/// Larger than any total, yet safe to add to one.
inline constexpr Sum beyond_any_sum = Sum{1} << 124;

template <class T>
struct Interval {
  T lo = 0;
  T hi = -1;

  constexpr bool empty() const { return hi < lo; }
  constexpr bool single() const { return hi == lo; }
  constexpr T size() const { return empty() ? 0 : hi - lo + 1; }
  constexpr bool contains(T value) const { return lo <= value && value <= hi; }
  constexpr bool covers(Interval other) const { return lo <= other.lo && other.hi <= hi; }
  constexpr bool operator==(const Interval&) const = default;
  constexpr Interval operator&(Interval other) const {
    return {std::max(lo, other.lo), std::min(hi, other.hi)};
  }
  constexpr Interval operator+(T shift) const { return {lo + shift, hi + shift}; }
  constexpr Interval operator-(T shift) const { return {lo - shift, hi - shift}; }
  /// The values `total - x`.
  constexpr Interval mirrored(T total) const { return {total - hi, total - lo}; }
};

using Sums = Interval<Sum>;
using Lengths = Interval<Length>;

inline constexpr Sums any_sum{-beyond_any_sum, beyond_any_sum};

constexpr Sum magnitude(Sum value) { return value < 0 ? -value : value; }

/// Returns the remainder from 0 to `modulus` - 1, also for a negative value.
constexpr Sum remainder(Sum value, Sum modulus) {
  const Sum rest = value % modulus;
  return rest < 0 ? rest + modulus : rest;
}

constexpr Sum gcd(Sum a, Sum b) {
  while (b != 0) a = std::exchange(b, a % b);
  return magnitude(a);
}

/// The x for which `x * step` lies in `sums`; `step` is not zero.
constexpr Sums divided(Sums sums, Sum step) {
  if (step < 0) return divided(sums.mirrored(0), -step);
  if (step == 1) return sums;
  const auto floor = [step](Sum value) { return value / step - (value % step < 0 ? 1 : 0); };
  return {-floor(-sums.lo), floor(sums.hi)};
}

/// 1 + 2 + ... + n.
constexpr std::int64_t triangle(std::int64_t n) { return n * (n + 1) / 2; }

/// The first value in [lo, hi) that passes a monotone test, or `hi`.
template <class T, class Test>
constexpr T first_where(T lo, T hi, Test test) {
  while (lo < hi) {
    const T middle = lo + (hi - lo) / 2;
    if (test(middle)) {
      hi = middle;
    } else {
      lo = middle + 1;
    }
  }
  return lo;
}

}  // namespace sumforge::kernels
