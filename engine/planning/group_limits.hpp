// Limits on the members of groups, as the further sums that they stand for.
#pragma once

#include "engine/planning/amounts.hpp"

namespace sumforge::engine {

/// Returns a column for each group that has a limit, with 1 for the group's positions. The groups
/// come in the order of their first positions, and a seed's draws depend on that.
std::vector<WholeColumn> group_columns(const std::vector<GroupLimit>& limits,
                                       std::size_t positions);

/// Returns the lengths that all the limits allow, going by their totals.
kernels::Lengths lengths_of_groups(const std::vector<GroupLimit>& limits);

}  // namespace sumforge::engine
