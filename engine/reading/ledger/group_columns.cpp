#include "engine/reading/ledger/group_columns.hpp"

#include <charconv>

#include "engine/reading/text/text.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

// Returns nothing unless the text is A, A..B, A.. or ..B, in whole numbers.
std::optional<Range<std::int64_t>> members_in(std::string_view text) {
  bool is_readable = !text.empty();
  const auto end = [&](std::string_view side) -> std::optional<std::int64_t> {
    side = trim(side);
    if (side.empty()) return std::nullopt;
    std::int64_t number = 0;
    const auto [rest, error] = std::from_chars(side.begin(), side.end(), number);
    is_readable = is_readable && rest == side.end() && error == std::errc();
    return number;
  };
  const std::size_t dots = text.find("..");
  const Range<std::int64_t> members(
      end(text.substr(0, dots)), end(text.substr(dots == std::string_view::npos ? 0 : dots + 2)));
  return is_readable ? std::optional(members) : std::nullopt;
}

}  // namespace

GroupColumns::GroupColumns(const std::vector<std::string>& rules, const Ledger& ledger)
    : ledger_(ledger) {
  for (const std::string& rule : rules) add_rule(rule);
}

void GroupColumns::add_rule(const std::string& rule) {
  const std::size_t sign = rule.rfind('=');
  const std::string_view subject = trim(std::string_view(rule).substr(0, sign));
  const auto members = sign == std::string::npos
                           ? std::nullopt
                           : members_in(trim(std::string_view(rule).substr(sign + 1)));
  if (!members || subject.empty() || subject.find_last_of("!<>=") == subject.size() - 1)
    reject(
        "--each: {} is not COLUMN=RANGE or COLUMN:TEXT=RANGE in whole numbers, such as Position=1 "
        "or Team:Leeds=..2",
        in_quotes(rule));

  // A header may have a colon of its own.
  const bool is_header = std::ranges::count(ledger_.header.cells, subject) > 0;
  const std::size_t colon = is_header ? std::string_view::npos : subject.find(':');
  const std::size_t column =
      ledger_.column_called(std::string(trim(subject.substr(0, colon))), "--each");
  if (std::ranges::count(grouped_, column, &Grouped::column) == 0) grouped_.push_back({column});
  Grouped& grouped = *std::ranges::find(grouped_, column, &Grouped::column);
  if (colon != std::string_view::npos) {
    grouped.limit.exceptions.emplace_back(trim(subject.substr(colon + 1)), *members);
  } else if (std::exchange(grouped.has_rule_for_all, true)) {
    reject("--each: column {} has two limits", ledger_.name_of(column));
  } else {
    grouped.limit.members = *members;
  }
}

std::vector<std::size_t> GroupColumns::columns() const {
  std::vector<std::size_t> all(grouped_.size());
  std::ranges::transform(grouped_, all.begin(), &Grouped::column);
  return all;
}

// At worst a row brings a new group, and so two more copies of its text.
std::size_t GroupColumns::bytes_to_keep(const Record& row) const {
  std::size_t bytes = 0;
  for (const Grouped& grouped : grouped_)
    bytes += 3 * (sizeof(std::string) + row.cell(grouped.column).size());
  return bytes;
}

void GroupColumns::keep(const Record& row) {
  for (Grouped& grouped : grouped_) {
    const std::string_view text = ledger_.text_at(row, grouped.column);
    grouped.limit.groups.push_back(
        grouped.spellings.emplace(comparison_key(text), text).first->second);
  }
}

std::optional<std::string> GroupColumns::notice() const {
  for (const Grouped& grouped : grouped_) {
    std::map<std::string, std::string_view> alike;
    for (const auto& [key, spelling] : grouped.spellings) {
      const auto [first, is_new] = alike.emplace(folded(key), spelling);
      if (!is_new)
        return fmt::format("{} and {} in column {} are two groups", in_quotes(first->second),
                           in_quotes(spelling), ledger_.name_of(grouped.column));
    }
  }
  return std::nullopt;
}

std::vector<GroupLimit> GroupColumns::limits() && {
  std::vector<GroupLimit> all;
  for (Grouped& grouped : grouped_) {
    for (auto& [text, members] : grouped.limit.exceptions) {
      const auto spelling = grouped.spellings.find(comparison_key(text));
      if (spelling == grouped.spellings.end())
        reject("--each: no row that is kept has {} in column {}", in_quotes(text),
               ledger_.name_of(grouped.column));
      text = spelling->second;
    }
    all.push_back(std::move(grouped.limit));
  }
  return all;
}

}  // namespace sumforge::engine
