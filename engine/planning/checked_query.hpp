// A query once it is checked: its values as integers, and the problem left for the kernels.
#pragma once

#include <sumforge/query.hpp>

#include "engine/planning/fields.hpp"
#include "engine/planning/whole_query.hpp"
#include "engine/runtime/run.hpp"
#include "kernels/lists/model/presolve.hpp"

namespace sumforge::engine {

struct CheckedQuery : WholeQuery {
  /// Throws for a query that makes no sense or is past a limit.
  explicit CheckedQuery(const Query& query);

  std::size_t words() const { return problem.words(); }
  Decimal decimal(Sum units) const { return {units, decimals}; }
  /// Whether the list kernels solve it, and not those of {1..n}.
  bool uses_list_solvers() const {
    return is_list || has_group_limits || !problem.has_one_sum() || objective;
  }
  /// Compares two positions, from 0, by their values, then by the further sums, and last by score.
  std::strong_ordering compare(std::size_t a, std::size_t b) const;
  Sum sum_of(MaskView subset) const;
  Length length_of(MaskView subset) const;
  /// Returns a column of values by position as one of the bits of a mask.
  kernels::Column by_bit(const WholeColumn& column) const;

  /// Returns the first position that is named more often than it can be used. Each must be in
  /// range.
  std::optional<std::uint32_t> overused(const std::vector<std::uint32_t>& members) const;
  /// Returns the mask of positions that are each in range, and named no more often than they can be
  /// used.
  Mask mask_of(const std::vector<std::uint32_t>& members) const;

  /// Returns the problem as the list solvers get it. It is worked out once, by the calling thread.
  const kernels::Presolved& presolved(Run& run) const;
  /// Leaves only these of the problem's sums.
  void narrow_sums(kernels::Sums narrower);

  /// How often each position can be used, going by the query's sums and lengths too.
  std::vector<std::uint32_t> most_uses;
  Fields fields;
  /// What the included positions add to every subset.
  Sum base_sum = 0;
  Length base_length = 0;
  /// Where there is a target, its sums are those that the rest of the query allows, until
  /// narrow_to_nearest() has narrowed them.
  kernels::Problem problem;
  /// What narrow_to_nearest() has for a listing that the time limit stops before its first subset.
  Mask best_found;

 private:
  mutable std::optional<kernels::Presolved> presolved_;
};

/// Checks the query, with a notice if its numbers look as if they had been floating-point ones.
CheckedQuery check_query(const Query& query, Run& run);

}  // namespace sumforge::engine
