#include "engine/reading/cells/typed_list.hpp"

#include <sumforge/query.hpp>

#include "engine/reading/text/text.hpp"

namespace sumforge::engine {
namespace {

bool all_amounts(const Record& row) { return std::ranges::all_of(row.cells, is_amount); }

// The punctuation of a text, as far as it can make the text a list.
struct ListMarks {
  explicit ListMarks(const TextCursor& next) {
    char opening = 0;
    char closing = 0;
    std::size_t offset = 0;
    for (std::string_view block; !(block = next()).empty(); offset += block.size()) {
      const std::string_view filled = trim(block);
      if (filled.empty()) continue;
      const std::size_t start = offset + static_cast<std::size_t>(filled.data() - block.data());
      if (opening == 0) {
        opening = filled.front();
        first = start;
        has_header = filled.find_first_of("0123456789") > filled.find('\n');
        if (has_header && opening != '[' && opening != '{') return;
      }
      is_spaced = is_spaced || block.find(", ") != std::string_view::npos;
      is_wrapped = is_wrapped || closing == ',' || filled.find(",\n") != std::string_view::npos;
      closing = filled.back();
      last = start + filled.size() - 1;
    }
    is_bracketed = (opening == '[' && closing == ']') || (opening == '{' && closing == '}');
  }

  /// The offsets of the first and the last byte that is not a space.
  std::size_t first = 0;
  std::size_t last = 0;
  bool has_header = false;
  bool is_bracketed = false;
  /// Whether a comma is followed by a space, and whether one ends a line before the last.
  bool is_spaced = false;
  bool is_wrapped = false;
};

// Returns the text without its brackets, and with a semicolon for each comma between two numbers.
TextLines with_semicolons(const TextLines& text, const ListMarks& marks, ReadingBudget& budget) {
  return [text, marks, &budget] {
    return [next = text(), marks, memory = std::make_shared<Reservation>(budget),
            list = std::string(), offset = std::size_t{0}]() mutable -> std::string_view {
      const std::string_view block = next();
      memory->cover(block.size(), "its longest line");
      list = block;
      for (std::size_t i = 0; i < list.size(); ++i, ++offset) {
        if (marks.is_bracketed && (offset == marks.first || offset == marks.last)) list[i] = ' ';
        if (list[i] == ',' && !(marks.is_spaced && is_digit(list[i + 1]) && is_digit(list[i + 2])))
          list[i] = ';';
      }
      return list;
    };
  };
}

}  // namespace

std::optional<Rows> typed_list(const TextLines& text, ReadingBudget& budget) {
  const ListMarks marks(text());
  if (!marks.is_bracketed && (marks.has_header || !(marks.is_spaced || marks.is_wrapped)))
    return std::nullopt;
  const Rows rows = split_rows(with_semicolons(text, marks, budget), {';'}, budget);
  // Without brackets, each line of a wrapped list but the last ends in a comma.
  std::size_t count = 0;
  bool goes_on = true;
  for (const Record& row : rows) {
    if (!all_amounts(row) || !(goes_on || marks.is_bracketed)) return std::nullopt;
    goes_on = row.fields > row.cells.size();
    ++count;
  }
  if (count == 0 || (count > 1 && goes_on && !marks.is_bracketed)) return std::nullopt;
  return a_row_each(rows);
}

bool is_list_along_lines(const Rows& rows, bool is_split_into_words) {
  TableShape shape;
  for (const Record& row : rows) {
    shape.add(row);
    if ((shape.rows > 1 && !is_split_into_words) || !all_amounts(row)) return false;
  }
  return shape.rows == 1 || shape.fields.count_of(shape.width) < shape.rows;
}

Rows a_row_each(Rows rows) {
  return Rows([rows = std::move(rows)] {
    return [next = rows.cursor(), whole = Record(), column = std::size_t{0},
            count = std::size_t{0}](Record& row) mutable {
      if (column == whole.cells.size()) {
        if (!next(whole)) return false;
        column = 0;
      }
      if (++count > most_rows) reject("it has more than the limit of {} values", max_positions);
      row = {whole.line, {whole.cells[column]}, 1, {}, {whole.kind(column)}, whole.hidden};
      ++column;
      return true;
    };
  });
}

}  // namespace sumforge::engine
