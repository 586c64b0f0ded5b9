#include "engine/reading/ledger/table.hpp"

#include "engine/reading/cells/dialect.hpp"
#include "engine/reading/cells/typed_list.hpp"
#include "engine/reading/text/text.hpp"
#include "engine/reading/workbook/workbook.hpp"

namespace sumforge::engine {
namespace {

// Puts each cell of a short row under the one of `columns` that it overlaps.
void place_cells(Record& row, const std::vector<Record::Extent>& columns) {
  std::vector<std::string> placed;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const auto meets = [&](Record::Extent column) {
      return column.first < row.extents[i].last && row.extents[i].first < column.last;
    };
    const auto under = std::find_if(columns.begin() + std::ssize(placed), columns.end(), meets);
    if (under == columns.end() ||
        (is_amount(row.cells[i]) && std::any_of(under + 1, columns.end(), meets))) {
      reject("line {}: it is not clear which column {} is in; save the table as CSV", row.line,
             in_quotes(row.cells[i]));
    }
    placed.resize(static_cast<std::size_t>(under - columns.begin()));
    placed.push_back(row.cells[i]);
  }
  row.cells = std::move(placed);
  row.fields = columns.size();
}

// In columns aligned by spaces, an empty cell leaves no trace but the others' places. The widest
// rows show where the columns are.
Rows aligned(const Rows& rows) {
  std::vector<Record::Extent> columns;
  for (const Record& row : rows) {
    if (row.extents.size() > columns.size()) columns = row.extents;
    for (std::size_t i = 0; row.extents.size() == columns.size() && i < columns.size(); ++i) {
      columns[i] = {std::min(columns[i].first, row.extents[i].first),
                    std::max(columns[i].last, row.extents[i].last)};
    }
  }
  return rows.edited([columns](Record& row) {
    if (row.cells.size() < columns.size() && (row.cells.size() > 1 || is_amount(row.cells[0])))
      place_cells(row, columns);
    return true;
  });
}

// Among lines like "Rent 1200.00", "Invoices March 2024" and "Page 1 of 2" do not end in an amount.
Rows with_titles_rejoined(const Rows& rows) {
  std::size_t priced = 0;
  std::size_t unpriced = 0;
  for (const Record& row : rows) {
    if (row.cells.size() != 2) continue;
    if (is_amount_with_decimals(row.cells[1])) {
      ++priced;
    } else if (is_amount(row.cells[1])) {
      ++unpriced;
    }
  }
  if (priced <= unpriced || unpriced == 0) return rows;
  return rows.edited([is_first = true](Record& row) mutable {
    const bool wordy = (std::exchange(is_first, false) && is_year(row.cell(1))) ||
                       row.cells[0].find(' ') != std::string::npos;
    if (wordy && row.cells.size() == 2 && !is_amount_with_decimals(row.cells[1]) &&
        is_amount(row.cells[1]))
      row = {row.line, {row.cells[0] + ' ' + row.cells[1]}, 1};
    return true;
  });
}

// Holds rows that are slow to make, if the budget can spare the room. Otherwise each pass makes
// them anew, as it does all others.
Rows packed_if_room(const Rows& rows, ReadingBudget& budget) {
  const std::size_t spare = budget.room() - std::min(budget.room(), ReadingBudget::least_bytes);
  auto packed = std::make_shared<PackedRows>(budget);
  for (const Record& row : rows) {
    if (packed->bytes() + row.bytes() > spare / 2) return rows;
    packed->add(row);
  }
  packed->require_held("its rows");
  return rows_of(std::move(packed));
}

bool names_other_columns(const Reading& reading) {
  return !reading.id_column.empty() || !reading.repeat_column.empty() ||
         !reading.minus_column.empty() || !reading.same_column.empty() ||
         !reading.date_column.empty() || !reading.also.empty();
}

bool names_columns(const Reading& reading) {
  return !reading.column.empty() || names_other_columns(reading);
}

// Returns the delimiter that a first line such as "sep=;" declares.
std::optional<char> declared_delimiter(const TextLines& text) {
  const TextCursor next = text();
  std::string_view first = next();
  first = first.substr(0, first.find('\n'));
  if (first.starts_with('"')) first.remove_prefix(1);
  if (first.size() <= 4 || folded(first.substr(0, 4)) != "sep=") return std::nullopt;
  return first[4];
}

TextLines without_first_line(const TextLines& text) {
  return [text] {
    return [next = text(), is_first = true]() mutable {
      std::string_view block = next();
      if (std::exchange(is_first, false)) block.remove_prefix(block.find('\n') + 1);
      return block.empty() ? next() : block;
    };
  };
}

Table table_in_text(const ByteSource& bytes, const Reading& reading, ReadingBudget& budget) {
  if (!reading.sheet.empty()) reject("--sheet is for a workbook, and this is a text file");
  std::vector<std::string> notices;
  const auto [text, is_converted] = open_text(bytes, reading, budget, notices);
  if (!names_columns(reading)) {
    if (std::optional<Rows> list = typed_list(text, budget))
      return {std::move(*list), false, std::move(notices)};
  }

  const std::optional<char> declared = declared_delimiter(text);
  const bool expects_columns = names_other_columns(reading) || reading.column == "2";
  const char delimiter = declared ? *declared : detect_delimiter(text, expects_columns, budget);
  const bool has_words = delimiter == delimiter::word;
  Rows rows = split_rows(declared ? without_first_line(text) : text,
                         {delimiter, declared ? 2U : 1U, true}, budget);
  if (delimiter == delimiter::gap) rows = aligned(rows);
  if (is_converted || has_words || delimiter == delimiter::gap) rows = packed_if_room(rows, budget);
  return {std::move(rows), has_words, std::move(notices)};
}

}  // namespace

Table table_in(const ByteSource& bytes, const Reading& reading, ReadingBudget& budget) {
  Table table = is_workbook(bytes) ? Table{sheet_in(bytes, reading.sheet, budget)}
                                   : table_in_text(bytes, reading, budget);
  if (!names_columns(reading) && is_list_along_lines(table.rows, table.is_split_into_words))
    table.rows = a_row_each(table.rows);
  if (table.is_split_into_words) table.rows = with_titles_rejoined(table.rows);
  return table;
}

}  // namespace sumforge::engine
