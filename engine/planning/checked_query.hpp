// A query once it is checked: its values as integers, and the problem left for the kernels.
#pragma once

#include <sumforge/query.hpp>

#include "engine/planning/amounts.hpp"
#include "engine/planning/fields.hpp"
#include "engine/runtime/run.hpp"
#include "kernels/lists/model/presolve.hpp"

namespace sumforge::engine {

using kernels::Length;
using kernels::Mask;
using kernels::MaskView;
using kernels::Sum;
using kernels::Word;

struct CheckedQuery {
  /// Throws for a query that makes no sense or is past a limit.
  explicit CheckedQuery(const Query& query);

  std::size_t positions() const { return values.size(); }
  std::size_t words() const { return problem.words(); }
  Decimal decimal(Sum units) const { return {units, decimals}; }
  /// Whether the list kernels solve it, and not those of {1..n}.
  bool uses_list_solvers() const { return is_list || !also.empty(); }
  /// Compares two positions, from 0, by their values and then by those of the further sums.
  std::strong_ordering compare(std::size_t a, std::size_t b) const;
  Sum sum_of(MaskView subset) const;
  Length length_of(MaskView subset) const;

  /// Returns the first position that is named more often than it can be used. Each must be in
  /// range.
  std::optional<std::uint32_t> overused(const std::vector<std::uint32_t>& members) const;
  /// Returns the mask of positions that are each in range, and named no more often than they can be
  /// used.
  Mask mask_of(const std::vector<std::uint32_t>& members) const;

  /// Returns the problem as the list solvers get it. It is worked out once, by the calling thread.
  const kernels::Presolved& presolved(Run& run) const;
  /// Leaves only these of the problem's sums.
  void narrow_sums(kernels::Sums sums);

  /// Whether the ground set is a list of values, not {1..n}.
  bool is_list;
  /// Whether the query gives repeats, even if they are one for each position.
  bool repeats = false;
  int decimals = 0;
  /// By position, in units of 10^-decimals.
  std::vector<Sum> values;
  std::vector<WholeColumn> also;
  /// By position: how often the query allows it, and how often its sums and lengths do too.
  std::vector<std::uint64_t> allowed_uses;
  std::vector<std::uint32_t> most_uses;
  Fields fields;
  /// What the included positions add to every subset.
  Sum base_sum = 0;
  Length base_length = 0;
  /// Where there is a target, its sums are those that the rest of the query allows, until
  /// narrow_to_nearest() has narrowed them.
  kernels::Problem problem;
  std::optional<Decimal> target;
  /// What narrow_to_nearest() has for a listing that the time limit stops before its first subset.
  Mask best_found;

 private:
  mutable std::optional<kernels::Presolved> presolved_;
};

/// Throws for a range that is negative or backwards.
kernels::Lengths checked_lengths(const Range<std::int64_t>& length);

/// Checks the query, with a notice if its numbers look as if they had been floating-point ones.
CheckedQuery check_query(const Query& query, Run& run);

}  // namespace sumforge::engine
