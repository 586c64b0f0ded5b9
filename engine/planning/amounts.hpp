// A query's decimal amounts as whole numbers of a common unit, and what may be wrong with them.
#pragma once

#include <sumforge/query.hpp>

#include "kernels/interval.hpp"

namespace sumforge::engine {

/// How far a sum may be from the ends of its range.
struct Tolerance {
  Decimal amount = {};
  std::optional<Deviations> deviations = {};

  /// Throws if it is negative.
  void check() const;
  /// Returns the sums that it allows, in units of 10^-decimals. Ends between two units round
  /// inwards. Throws for a range that is backwards.
  kernels::Sums around(const Range<Decimal>& sum, int decimals) const;
};

/// Some values and what they must add up to, in units of 10^-decimals.
struct WholeColumn {
  WholeColumn() = default;
  /// Throws for a value that is too long or a range that is backwards.
  WholeColumn(const std::vector<Decimal>& amounts, const Range<Decimal>& sum,
              const Tolerance& tolerance = {});

  int decimals = 0;
  std::vector<kernels::Sum> values;
  /// An open end is that of `any_sum`.
  kernels::Sums sums = kernels::any_sum;
  /// This is what a message calls the sum, such as "further sum 1".
  std::string name;
};

/// If any of the query's numbers look as if they had been floating-point ones.
std::optional<std::string> notice_of_float_noise(const Query& query);

}  // namespace sumforge::engine
