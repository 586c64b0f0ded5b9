// A query once it is checked: its values as integers, and the problem left for the kernels.
#pragma once

#include <sumforge/query.hpp>

#include "engine/runtime/run.hpp"
#include "kernels/problem.hpp"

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
  Sum sum_of(MaskView subset) const;

  /// The mask of positions that are each in range and named once.
  Mask mask_of(const std::vector<std::uint32_t>& members) const;

  /// Why the family does not hold `subset`, or nothing if it does.
  std::optional<std::string> objection(MaskView subset) const;

  /// Whether the ground set is a list of values, not {1..n}.
  bool is_list;
  int decimals = 0;
  /// By position, in units of 10^-decimals.
  std::vector<Sum> values;
  /// What the included positions add to every subset.
  Sum base_sum = 0;
  Length base_length = 0;
  kernels::Problem problem;
};

/// The query's family, with a notice if its numbers look as if they had been floating-point ones.
CheckedQuery check_query(const Query& query, Run& run);

}  // namespace sumforge::engine
