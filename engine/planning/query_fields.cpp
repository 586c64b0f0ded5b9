#include "engine/planning/query_fields.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "engine/runtime/fnv_hash.hpp"

namespace sumforge::engine {
namespace {

std::string spelled(const Decimal& value) { return value.to_string(); }
std::string spelled(std::int64_t value) { return std::to_string(value); }

template <class T>
std::string spelled(const Range<T>& range) {
  return (range.min ? spelled(*range.min) : "") + ".." + (range.max ? spelled(*range.max) : "");
}

std::string spelled(const std::vector<std::uint32_t>& positions) {
  const std::set<std::uint32_t> ascending(positions.begin(), positions.end());
  return fmt::format("{}", fmt::join(ascending, ","));
}

std::string spelled(const std::vector<Decimal>& values) {
  std::string column;
  for (const Decimal& value : values) column += spelled(value) + ',';
  return fmt::format("{:016x}", fnv_hash(column));
}

std::string spelled(const std::vector<FurtherSum>& also) {
  std::vector<std::string> sums;
  sums.reserve(also.size());
  for (const auto& [values, sum] : also) sums.push_back(spelled(values) + '=' + spelled(sum));
  return fmt::format("{}", fmt::join(sums, " --also "));
}

std::string spelled(const std::vector<GroupLimit>& each) {
  std::string text;
  for (const auto& [groups, members, exceptions] : each) {
    for (const std::string& name : groups) text += fmt::format("{}:{},", name.size(), name);
    text += spelled(members);
    for (const auto& [name, own] : exceptions)
      text += fmt::format(",{}:{}={}", name.size(), name, spelled(own));
    text += ';';
  }
  return fmt::format("{:016x}", fnv_hash(text));
}

std::string spelled(const Score& score) {
  if (const auto* const scores = std::get_if<std::vector<Decimal>>(&score)) return spelled(*scores);
  return std::get<Total>(score) == Total::sum ? "sum" : "length";
}

std::string spelled(const Deviations& deviations) {
  const auto& [least, most] = deviations;
  return fmt::format("{}+{}x..{}+{}x", spelled(least.amount), spelled(least.share),
                     spelled(most.amount), spelled(most.share));
}

// Returns a field that a checkpoint names only if it is set.
QueryField optional_field(std::string_view name, bool is_set, std::string_view value) {
  return {name, is_set, is_set ? fmt::format(" --{} {}", name, value) : ""};
}

template <class T>
QueryField optional_field(std::string_view name, const std::optional<T>& value) {
  return optional_field(name, value.has_value(), value ? spelled(*value) : "");
}

}  // namespace

std::vector<QueryField> fields_in(const Query& query) {
  // This does not compile once Query has gained a field, which then needs a row below.
  const auto& [n, values, sum, tolerance, length, include, exclude, distinct, nearest, repeat,
               repeat_by_position, also, each, modulo, maximize, minimize, around, deviations] =
      query;
  const std::uint64_t repeats_hash =
      fnv_hash(fmt::format("{}", fmt::join(repeat_by_position, ",")));
  return {
      {"n", n != 0, fmt::format(" -n {}", n)},
      // list_text() has these two.
      {"values", !values.empty(), ""},
      {"distinct", distinct, ""},
      {"sum", sum.min || sum.max, " --sum " + spelled(sum)},
      {"length", length.min || length.max, " --length " + spelled(length)},
      optional_field("tolerance", tolerance != 0, spelled(tolerance)),
      optional_field("include", !include.empty(), spelled(include)),
      optional_field("exclude", !exclude.empty(), spelled(exclude)),
      optional_field("nearest", nearest),
      optional_field("repeat", repeat != 1, repeat == any_number ? "any" : std::to_string(repeat)),
      optional_field("repeat", !repeat_by_position.empty(),
                     fmt::format("each:{:016x}", repeats_hash)),
      optional_field("also", !also.empty(), spelled(also)),
      optional_field("each", !each.empty(), spelled(each)),
      optional_field("modulo", modulo),
      optional_field("maximize", maximize),
      optional_field("minimize", minimize),
      optional_field("around", around),
      optional_field("deviations", deviations),
  };
}

std::string list_text(const Query& query) {
  if (query.values.empty()) return "";
  return " --values " + spelled(query.values) + (query.distinct ? " --distinct" : "");
}

}  // namespace sumforge::engine
