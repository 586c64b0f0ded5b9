#include "engine/reading/cells/records.hpp"

#include "engine/reading/text/text.hpp"
#include "engine/reading/text/unicode.hpp"

namespace sumforge::engine {

Amount Record::amount(std::size_t column) const {
  if (kind(column) == CellKind::number || kind(column) == CellKind::number_shown_rounded)
    return {cells[column], cells[column]};
  return amount_in(cell(column));
}

std::size_t Record::filled() const {
  return cells.size() - static_cast<std::size_t>(std::ranges::count_if(cells, &std::string::empty));
}

std::size_t Record::bytes() const {
  std::size_t all = sizeof(Record) + extents.size() * sizeof(Extent) + kinds.size();
  for (const std::string& text : cells) all += sizeof(std::string) + text.size();
  return all;
}

bool is_rule(const Record& record) {
  // Most rows are settled by their first character.
  const std::string_view first = record.cell(0);
  if (!first.empty() && (is_digit(first[0]) || is_word_byte(first[0]))) return false;
  const auto dashes = [](const std::string& cell) {
    return cell.find_first_not_of("-=_+:| ") == std::string::npos || cell.starts_with("```");
  };
  return std::all_of(record.cells.begin(), record.cells.end(), dashes) &&
         std::any_of(record.cells.begin(), record.cells.end(),
                     [](const auto& cell) { return cell.size() > 2; });
}

}  // namespace sumforge::engine
