#include "engine/planning/group_limits.hpp"

#include <map>

#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

using MemberLimits = std::map<std::string_view, kernels::Sums>;

kernels::Sums members_allowed(const Range<std::int64_t>& members) {
  const auto& [min, max] = members;
  if (min.value_or(0) < 0 || max.value_or(0) < 0)
    reject("--each: a number of members cannot be negative");
  if (min && max && *min > *max) reject("--each: the range {}..{} is backwards", *min, *max);
  return {min ? *min : kernels::any_sum.lo, max ? *max : kernels::any_sum.hi};
}

MemberLimits limits_by_group(const GroupLimit& limit) {
  MemberLimits by_group;
  for (const auto& [name, members] : limit.exceptions) {
    if (std::ranges::count(limit.groups, name) == 0)
      reject("--each: no position is in the group '{}'", name);
    if (!by_group.emplace(name, members_allowed(members)).second)
      reject("--each: the group '{}' has two limits", name);
  }
  const kernels::Sums usual = members_allowed(limit.members);
  for (const std::string& name : limit.groups) by_group.emplace(name, usual);
  return by_group;
}

}  // namespace

std::vector<WholeColumn> group_columns(const std::vector<GroupLimit>& limits,
                                       std::size_t positions) {
  std::vector<WholeColumn> columns;
  for (const GroupLimit& limit : limits) {
    if (limit.groups.size() != positions)
      reject("--each: there are {} names of groups for {} positions", limit.groups.size(),
             positions);
    MemberLimits by_group = limits_by_group(limit);
    std::erase_if(by_group, [](const auto& group) { return group.second == kernels::any_sum; });
    const std::size_t most =
        std::min(max_groups, max_groups_by_positions / std::max<std::size_t>(positions, 1));
    if (const std::size_t groups = columns.size() + by_group.size(); groups > most)
      reject("--each: there are {} groups, above the limit of {} for {} positions", groups, most,
             positions);

    std::map<std::string_view, std::size_t> column_of;
    for (std::size_t position = 0; position < positions; ++position) {
      const std::string& name = limit.groups[position];
      if (!by_group.contains(name)) continue;
      if (column_of.emplace(name, columns.size()).second) {
        WholeColumn& column = columns.emplace_back();
        column.values.resize(positions);
        column.sums = by_group.at(name);
        column.name = fmt::format("number of members from the group '{}'", name);
      }
      columns[column_of.at(name)].values[position] = 1;
    }
  }
  return columns;
}

kernels::Lengths lengths_of_groups(const std::vector<GroupLimit>& limits) {
  const auto within_uses = [](kernels::Sum members) {
    return static_cast<kernels::Length>(
        std::clamp<kernels::Sum>(members, 0, kernels::Sum{max_uses} + 1));
  };
  kernels::Lengths allowed{0, max_uses};
  for (const GroupLimit& limit : limits) {
    kernels::Lengths total{0, 0};
    for (const auto& [name, members] : limits_by_group(limit))
      total = {total.lo + within_uses(members.lo), total.hi + within_uses(members.hi)};
    allowed = allowed & total;
  }
  return allowed;
}

}  // namespace sumforge::engine
