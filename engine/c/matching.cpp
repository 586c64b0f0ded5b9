// Many targets at once.
#include <fmt/format.h>

#include <algorithm>

#include "handles.hpp"

using namespace sumforge;
using namespace sumforge::c;

namespace {

ValueList side_of(const sumforge_query& handle) {
  const Query& query = handle.query;
  for (const std::string_view name : fields_set(query)) {
    if (name != "values" && name != "length" && name != "tolerance" && name != "deviations")
      throw Error(Error::Kind::invalid, fmt::format("matching does not take '{}'", name));
  }
  ValueList side = handle.columns;
  side.values = query.values;
  return side;
}

}  // namespace

sumforge_status sumforge_set_groups(sumforge_query* query, const char* const* groups,
                                    size_t count) {
  return guarded(query, [&] { query->columns.groups = texts_at(groups, count); });
}

sumforge_status sumforge_set_dates(sumforge_query* query, const int32_t* dates, size_t count) {
  return guarded(query, [&] {
    std::vector<std::chrono::sys_days> days;
    for (const int32_t date : items_at(dates, count)) days.emplace_back(std::chrono::days(date));
    query->columns.dates = std::move(days);
  });
}

sumforge_status sumforge_set_days(sumforge_query* query, const int32_t* min, const int32_t* max) {
  const auto end = [](const int32_t* days) {
    return days != nullptr ? std::optional<std::int64_t>(*days) : std::nullopt;
  };
  return guarded(query, [&] { query->days = {end(min), end(max)}; });
}

sumforge_status sumforge_match(sumforge_query* items, const sumforge_query* targets) {
  return guarded(items, [&] {
    items->matched = {};
    items->matches.clear();
    MatchQuery query{side_of(*items),     side_of(*given(targets)),
                     items->query.length, items->query.tolerance,
                     items->days,         items->query.deviations};
    items->matches = match(query, items->begin_work());
    items->matched = std::move(query);
    if (std::ranges::count(items->matches, Match::Status::unproven, &Match::status) > 0)
      throw Error(Error::Kind::time_limit, "stopped at the time limit: some targets are unproven");
  });
}

sumforge_status sumforge_match_of(sumforge_query* items, uint32_t target, const char** status,
                                  const uint32_t** positions, size_t* count) {
  return guarded(items, [&] {
    if (target < 1 || target > items->matches.size())
      throw Error(Error::Kind::invalid, fmt::format("the last matching had no target {}", target));
    const Match& found = items->matches[target - 1];
    *given(status) = name_of(found.status);
    *given(positions) = found.items.data();
    *given(count) = found.items.size();
  });
}

sumforge_status sumforge_match_report(sumforge_query* items, const char* format,
                                      const char** report) {
  return answer_with(items, report, [&] {
    return match_report(items->matched, items->matches, parse_format(given(format)));
  });
}
