// Values from a file, and what comes with them.
#include <fmt/format.h>

#include <map>

#include "handles.hpp"

using namespace sumforge;
using namespace sumforge::c;

sumforge_status sumforge_set_reading(sumforge_query* query, const char* option, const char* value) {
  return guarded(query, [&] {
    Reading& reading = query->reading;
    const std::string_view name = given(option);
    const std::map<std::string_view, std::vector<std::string>*> lists{{"where", &reading.where},
                                                                      {"negate", &reading.negate},
                                                                      {"also", &reading.also},
                                                                      {"each", &reading.each}};
    if (lists.contains(name)) {
      if (value == nullptr) return lists.at(name)->clear();
      lists.at(name)->emplace_back(value);
      return;
    }
    const std::map<std::string_view, std::string*> texts{{"id-column", &reading.id_column},
                                                         {"minus-column", &reading.minus_column},
                                                         {"sheet", &reading.sheet},
                                                         {"encoding", &reading.encoding},
                                                         {"date-order", &reading.date_order},
                                                         {"same-column", &reading.same_column},
                                                         {"date-column", &reading.date_column},
                                                         {"score-column", &reading.score_column}};
    if (!texts.contains(name))
      throw Error(Error::Kind::invalid, fmt::format("there is no reading option '{}'", name));
    *texts.at(name) = value != nullptr ? value : "";
  });
}

sumforge_status sumforge_read_values(sumforge_query* query, const char* bytes, size_t size,
                                     const char* column, char decimal) {
  return guarded(query, [&] {
    Reading reading = query->reading;
    reading.memory = query->options.memory;
    if (column != nullptr) reading.column = column;
    if (decimal != 0) reading.decimal = decimal;
    ValueList list = read_values({items_at(bytes, size).data(), size}, reading);
    for (const std::string& notice : list.notices) {
      if (query->options.on_notice) query->options.on_notice(notice);
    }
    if (!reading.repeat_column.empty()) query->query.repeat_by_position = std::move(list.repeats);
    query->query.n = 0;
    query->query.values = std::move(list.values);
    query->query.also = std::move(list.also);
    query->query.each = std::move(list.each);
    query->columns = {.ids = std::move(list.ids),
                      .groups = std::move(list.groups),
                      .dates = std::move(list.dates),
                      .scores = std::move(list.scores)};
    query->pass_on_scores();
  });
}

sumforge_status sumforge_set_ids(sumforge_query* query, const char* const* ids, size_t count) {
  return guarded(query, [&] {
    const std::size_t positions = query->query.n + query->query.values.size();
    if (count != 0 && count != positions)
      throw Error(Error::Kind::invalid,
                  fmt::format("there are {} ids for {} positions", count, positions));
    query->columns.ids = texts_at(ids, count);
  });
}

sumforge_status sumforge_id(sumforge_query* query, uint32_t position, const char** id) {
  return answer_with(query, id, [&] {
    const std::size_t positions = query->query.n + query->query.values.size();
    if (position < 1 || position > positions)
      throw Error(Error::Kind::invalid,
                  fmt::format("{} is not among the positions 1..{}", position, positions));
    const std::vector<std::string>& ids = query->columns.ids;
    return ids.empty() ? std::to_string(position) : ids[position - 1];
  });
}
