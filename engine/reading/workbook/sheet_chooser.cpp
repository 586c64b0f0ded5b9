#include "engine/reading/workbook/sheet_chooser.hpp"

#include <sumforge/reading.hpp>

#include "engine/reading/text.hpp"
#include "engine/reading/unicode.hpp"
#include "engine/reading/workbook/archive.hpp"

namespace sumforge::engine {
namespace {

constexpr std::size_t most_columns = 1 << 14;
constexpr std::size_t most_sheets = 1 << 14;

}  // namespace

void SheetChooser::begin_sheet(std::string_view name) {
  if (names_.size() == most_sheets) reject("it has more than the limit of {} sheets", most_sheets);
  names_.push_back(in_quotes(name));
  const Found found = in_lower_case(trim(name)) == in_lower_case(trim(wanted_)) ? Found::by_name
                      : wanted_ == std::to_string(names_.size())                ? Found::by_number
                                                                                : Found::no;
  keeps_ = wanted_.empty() ? with_numbers_.empty() : found > found_;
  found_ = std::max(found_, found);
  holds_numbers_ = false;
  if (!keeps_) return;
  rows_.clear();
  merged_.clear();
  cells_ = bytes_ = 0;
}

void SheetChooser::put(std::size_t column, Cell cell, std::size_t times) {
  if (const std::string_view text = trim(cell.text); text.size() < cell.text.size())
    cell.text = std::string(text);
  if (cell.text.empty() || times == 0 || !wants_rows()) return;
  if (column >= most_columns || times > most_columns - column)
    reject_damaged("a cell lies beyond the last column");
  if (!holds_numbers_ && (cell.kind != CellKind::text || is_amount(cell.text))) {
    holds_numbers_ = true;
    with_numbers_.push_back(names_.back());
  }
  if (!keeps_) return;
  row_bytes_ += times * cell.text.size();
  if (bytes_ + row_bytes_ > max_input_bytes)
    reject("its cells unpack past the limit of {}", size_text(max_input_bytes));
  if (column < row_.cells.size()) reject_damaged("a row's cells are out of order");
  row_.cells.resize(column);
  row_.kinds.resize(column);
  row_.cells.insert(row_.cells.end(), times - 1, cell.text);
  row_.cells.push_back(std::move(cell.text));
  row_.kinds.insert(row_.kinds.end(), times, cell.kind);
}

void SheetChooser::end_row(std::size_t line, bool hidden, std::size_t times) {
  if (!row_.cells.empty() && !is_rule(row_)) {
    if (times > most_rows - rows_.size())
      reject("it has more than the limit of {} rows", most_rows);
    count_kept(times * row_.cells.size(), times * row_bytes_);
    row_.fields = row_.cells.size();
    row_.hidden = hidden;
    for (row_.line = line; row_.line - line < times; ++row_.line) rows_.push_back(row_);
  }
  row_.cells.clear();
  row_.kinds.clear();
  row_bytes_ = 0;
}

void SheetChooser::count_kept(std::size_t cells, std::size_t bytes) {
  cells_ += cells;
  bytes_ += bytes;
  if (cells_ > most_cells) reject("it has more than the limit of {} cells", most_cells);
  if (bytes_ > max_input_bytes)
    reject("its cells unpack past the limit of {}", size_text(max_input_bytes));
}

void SheetChooser::merge(Merged cells) {
  if (!keeps_ || cells.last_line <= cells.first_line) return;
  count_kept(1, sizeof cells);
  merged_.push_back(cells);
}

// A customer's name that is merged over all its invoices is stored in the top cell alone.
void SheetChooser::fill_down(const Merged& cells) {
  const std::size_t column = cells.column;
  const auto top = std::ranges::lower_bound(rows_, cells.first_line, {}, &Record::line);
  if (top == rows_.end() || top->line != cells.first_line || top->cell(column).empty()) return;
  for (Record& row : std::span(top + 1, rows_.end())) {
    if (row.line > cells.last_line || !row.cell(column).empty()) break;
    row.fields = std::max(row.fields, column + 1);
    count_kept(row.fields - row.cells.size(), top->cells[column].size());
    row.cells.resize(row.fields);
    row.kinds.resize(row.fields);
    row.cells[column] = top->cells[column];
    row.kinds[column] = CellKind::merged;
  }
}

std::vector<Record> SheetChooser::chosen_rows() && {
  if (names_.empty()) reject("this is a document without sheets, not a workbook");
  if (!wanted_.empty() && found_ == Found::no) {
    reject("--sheet: there is no sheet {}; the workbook has {}", in_quotes(wanted_),
           enumerated(names_));
  }
  if (wanted_.empty() && with_numbers_.size() > 1)
    reject("several sheets hold numbers: {}; choose one with --sheet", enumerated(with_numbers_));
  std::ranges::stable_sort(rows_, {}, &Record::line);
  for (const Merged& cells : merged_) fill_down(cells);
  return std::move(rows_);
}

}  // namespace sumforge::engine
