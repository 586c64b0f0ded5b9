// Exact numbers: counts of any size, and decimals that never pass through floating point.
#pragma once

#include <sumforge/error.hpp>

#include <compare>
#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sumforge {

/// A natural number of any size.
class SUMFORGE_API Count {
 public:
  Count() = default;
  template <std::integral T>
  Count(T value) {
    if (value < T{1} && value != T{0})
      throw Error(Error::Kind::invalid, "a count cannot be negative");
    if (value != T{0}) words_.push_back(static_cast<std::uint64_t>(value));
  }
  /// From 64-bit words, least significant first.
  explicit Count(std::span<const std::uint64_t> words);
  /// From decimal digits.
  static Count parse(std::string_view text);

  /// Least significant first; none for zero.
  std::span<const std::uint64_t> words() const noexcept { return words_; }
  std::optional<std::uint64_t> to_uint64() const noexcept;
  std::string to_string() const;

  bool operator==(const Count&) const = default;
  std::strong_ordering operator<=>(const Count& other) const noexcept;

 private:
  std::vector<std::uint64_t> words_;
};

/// `units / 10^decimals`, with up to 38 digits.
class SUMFORGE_API Decimal {
 public:
  __extension__ using Units = __int128;

  constexpr Decimal() = default;
  template <std::integral T>
  constexpr Decimal(T whole) : units_(whole) {}
  /// Decimal(1250, 2) is 12.50.
  Decimal(Units units, int decimals);
  /// From the plain form: `-12.50`, `.5`, `1e-3`.
  static Decimal parse(std::string_view text);

  Units units() const noexcept { return units_; }
  int decimals() const noexcept { return decimals_; }
  std::string to_string() const;

  /// By value: 1.5 equals 1.50.
  bool operator==(const Decimal& other) const {
    return (*this <=> other) == std::strong_ordering::equal;
  }
  std::strong_ordering operator<=>(const Decimal& other) const;

 private:
  Units units_ = 0;
  int decimals_ = 0;
};

}  // namespace sumforge
