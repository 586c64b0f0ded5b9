// A query in whole numbers, with its options checked, before its uses are bounded and laid out in
// fields. A count can work from this even where the uses are too many for any mask.
#pragma once

#include <sumforge/query.hpp>

#include "engine/planning/amounts.hpp"
#include "engine/planning/uses.hpp"
#include "kernels/mask.hpp"

namespace sumforge::engine {

using kernels::Length;
using kernels::Mask;
using kernels::MaskView;
using kernels::Sum;
using kernels::Word;

/// What a listing that is best first goes by.
struct Objective {
  enum class Aim { minimize, maximize, around };

  Aim aim;
  /// For `around`, these are the query's values.
  WholeColumn scores;
  Decimal target = {};
};

/// The remainders of the values, and those that are wanted of their sum.
struct RemainderColumn : WholeColumn {
  Sum modulus = 1;
};

struct WholeQuery {
  /// Throws for a query that makes no sense or is past a limit.
  explicit WholeQuery(const Query& query);

  std::size_t positions() const { return values.size(); }

  /// Whether the ground set is a list of values, not {1..n}.
  bool is_list;
  /// Whether the query gives repeats, even if they are one for each position.
  bool repeats;
  bool distinct;
  int decimals = 0;
  /// The values by position, and the sums that are asked for, in units of 10^-decimals.
  std::vector<Sum> values;
  kernels::Sums sums;
  kernels::Lengths lengths;
  /// These are the ends of the sums and the lengths that the query really gives.
  UseLimits limits;
  /// These are the further sums, and then one for each group that has a limit.
  std::vector<WholeColumn> also;
  bool has_group_limits;
  /// With these, the sums above are any.
  std::optional<RemainderColumn> remainders;
  std::optional<Objective> objective;
  /// This has a bit for each position, whatever the fields.
  Mask included;
  /// How often the query allows each position.
  std::vector<std::uint64_t> allowed_uses;
  std::optional<Decimal> target;
};

/// Throws unless the position, from 1, is among so many.
void check_position(std::uint32_t position, std::size_t positions);

/// Throws for a range that is negative or backwards.
kernels::Lengths checked_lengths(const Range<std::int64_t>& length);

/// Returns the limits that the query's length and one of its sums put on the uses.
UseLimits use_limits(const Query& query, kernels::Sums sums);

}  // namespace sumforge::engine
