#include "engine/matching/match_problem.hpp"

#include <map>
#include <numeric>
#include <set>

#include "engine/planning/checked_query.hpp"
#include "engine/reading/text/text.hpp"
#include "engine/runtime/decimals.hpp"
#include "engine/runtime/errors.hpp"
#include "engine/writing/match_report.hpp"

namespace sumforge::engine {
namespace {

// Further than any two dates are apart, and safe to subtract from one.
constexpr std::int64_t all_days = std::int64_t{1} << 40;

// A group and a day. Items are sorted by it.
using Place = std::pair<std::string, std::int64_t>;

Place place_of(const ValueList& list, std::size_t index) {
  return {list.groups.empty() ? "" : comparison_key(list.groups[index]),
          list.dates.empty() ? 0 : list.dates[index].time_since_epoch().count()};
}

kernels::Interval<std::int64_t> days_of(const MatchQuery& query) {
  const auto& [min, max] = query.days;
  if (min && max && *min > *max) reject("the range of days {}..{} is backwards", *min, *max);
  for (const ValueList* side : {&query.items, &query.targets}) {
    if ((min || max) && side->dates.size() != side->values.size())
      reject("a range of days needs dates for both the items and the targets");
  }
  return {std::clamp(min.value_or(-all_days), -all_days, all_days),
          std::clamp(max.value_or(all_days), -all_days, all_days)};
}

// With the checks of any list, and its notice of floating-point noise.
CheckedQuery checked_side(const Query& query, std::string_view side, Run& run) {
  try {
    return check_query(query, run);
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("{}: {}", side, error.what()));
  }
}

// Returns the sums that match the target, in the items' units.
Sums sums_around(const Decimal& target, const Tolerance& tolerance, int decimals) {
  const Sums sums = tolerance.around(target, decimals);
  // All the targets together must not overflow.
  constexpr Sum limit = kernels::beyond_any_sum / max_positions;
  if (sums.lo <= -limit || sums.hi >= limit) {
    reject("the target {}, with the tolerance and the items' {} decimals, has too many digits",
           target.to_string(), decimals);
  }
  return sums;
}

void tell_of_doubtful_amounts(const MatchQuery& query, Run& run) {
  const std::vector<Decimal>& items = query.items.values;
  const std::vector<Decimal>& targets = query.targets.values;
  if (const auto zeros = std::ranges::count(items, Decimal(0)); zeros > 0) {
    run.notice(fmt::format(
        "{} of the items {} 0, and any match that could take one more is ambiguous for that", zeros,
        zeros == 1 ? "is" : "are"));
  }
  if (items.empty() || targets.empty()) return;
  const auto [least_item, most_item] = std::ranges::minmax(items);
  const auto [least_target, most_target] = std::ranges::minmax(targets);
  if ((most_target < 0 && least_item >= 0) || (least_target > 0 && most_item <= 0))
    run.notice("the targets and the items have opposite signs; --negate can change a side's");
}

void tell_of_doubtful_groups(const MatchQuery& query, Run& run) {
  std::set<std::string> with_items;
  for (const std::string& group : query.items.groups) with_items.insert(comparison_key(group));
  std::vector<std::string> without_items;
  for (const std::string& group : query.targets.groups) {
    if (!trim(group).empty() && !with_items.contains(comparison_key(group)))
      without_items.push_back(group);
  }
  if (!without_items.empty()) {
    run.notice(
        fmt::format("for {} of the targets, no item has the same text for --same, such as {}",
                    without_items.size(), in_quotes(without_items.front())));
  }
  for (const auto& [side, list] : {std::pair{"items", &query.items}, {"targets", &query.targets}}) {
    const auto blank = std::ranges::count(list->groups, "", trim);
    if (blank == 0) continue;
    run.notice(fmt::format(
        "{} of the {} {} nothing in the column for --same, which matches only another empty cell",
        blank, side, blank == 1 ? "has" : "have"));
  }
}

}  // namespace

std::vector<int> MatchProblem::all_items() const {
  std::vector<int> sizes(items.size());
  std::ranges::transform(items, sizes.begin(), &ItemClass::size);
  return sizes;
}

MatchProblem match_problem(const MatchQuery& query, Run& run) {
  check_columns(query);
  const Tolerance tolerance{query.tolerance, query.deviations};
  tolerance.check();
  const CheckedQuery items = checked_side({.values = query.items.values}, "items", run);
  checked_side({.values = query.targets.values}, "targets", run);
  const kernels::Interval<std::int64_t> days = days_of(query);
  MatchProblem problem{.lengths = checked_lengths(query.length) & Lengths{1, max_positions}};
  tell_of_doubtful_amounts(query, run);
  tell_of_doubtful_groups(query, run);

  std::vector<std::pair<Place, std::uint32_t>> sorted;
  for (std::uint32_t i = 0; i < items.positions(); ++i)
    sorted.emplace_back(place_of(query.items, i), i);
  std::ranges::sort(sorted);
  const auto count_before = [&](const std::string& group, std::int64_t day) {
    const auto found = std::ranges::lower_bound(sorted, std::pair(Place(group, day), 0U));
    return static_cast<std::uint32_t>(found - sorted.begin());
  };

  // Until the item classes are known, a target's range is one of `sorted`.
  std::map<std::tuple<std::uint32_t, std::uint32_t, Sum, Sum>, std::vector<std::uint32_t>> alike;
  std::vector<bool> is_border(sorted.size() + 1);
  for (std::uint32_t i = 0; i < query.targets.values.size(); ++i) {
    const auto [group, day] = place_of(query.targets, i);
    const Sums sums = sums_around(query.targets.values[i], tolerance, items.decimals);
    const std::uint32_t first = count_before(group, day - days.hi);
    const std::uint32_t last = count_before(group, day - days.lo + 1);
    alike[{first, last, sums.lo, sums.hi}].push_back(i);
    is_border[first] = is_border[last] = true;
  }

  std::vector<std::uint32_t> classes_before;
  std::map<Sum, std::size_t> since_border;
  for (const auto& [place, position] : sorted) {
    if (is_border[classes_before.size()]) since_border.clear();
    classes_before.push_back(static_cast<std::uint32_t>(problem.items.size()));
    const auto [entry, is_new] = since_border.emplace(items.values[position], problem.items.size());
    if (is_new) problem.items.push_back({entry->first, {}});
    problem.items[entry->second].members.push_back(position);
  }
  classes_before.push_back(static_cast<std::uint32_t>(problem.items.size()));
  for (auto& [key, members] : alike) {
    const auto [first, last, least, most] = key;
    problem.targets.push_back(
        {{least, most}, {classes_before[first], classes_before[last]}, std::move(members)});
  }
  return problem;
}

}  // namespace sumforge::engine
