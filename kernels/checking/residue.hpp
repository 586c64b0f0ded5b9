// Arithmetic modulo the prime 2^61 - 1.
#pragma once

#include <cstdint>

namespace sumforge::kernels {

struct Residue {
  static constexpr std::uint64_t prime = (std::uint64_t{1} << 61) - 1;
  __extension__ using Wide = unsigned __int128;

  /// Of a number below 2^122, since 2^61 is 1.
  static constexpr Residue of(Wide number) {
    const std::uint64_t folded =
        (static_cast<std::uint64_t>(number) & prime) + static_cast<std::uint64_t>(number >> 61);
    const std::uint64_t again = (folded & prime) + (folded >> 61);
    return {again == prime ? 0 : again};
  }

  constexpr Residue operator+(Residue other) const { return of(value + other.value); }
  constexpr Residue operator-(Residue other) const { return of(value + prime - other.value); }
  constexpr Residue operator*(Residue other) const { return of(Wide{value} * other.value); }
  bool operator==(const Residue&) const = default;

  constexpr Residue to_the(std::uint64_t power) const {
    Residue result{1};
    for (Residue square = *this; power != 0; power /= 2, square = square * square) {
      if (power % 2 == 1) result = result * square;
    }
    return result;
  }

  /// By Fermat's little theorem; not of zero.
  constexpr Residue inverse() const { return to_the(prime - 2); }

  std::uint64_t value = 0;
};

}  // namespace sumforge::kernels
