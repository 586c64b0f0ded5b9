#include "engine/reading/workbook/sheet_chooser.hpp"

#include "engine/reading/text/text.hpp"
#include "engine/reading/text/unicode.hpp"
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
  if (keeps_) kept_ = std::make_shared<SheetRows>(budget_);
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
  kept_->check_room_for(row_bytes_);
  // The row is held a second time while it is packed.
  row_memory_.cover(2 * (row_bytes_ + (column + times) * sizeof(std::string)), "its longest row");
  if (column < row_.cells.size()) reject_damaged("a row's cells are out of order");
  row_.cells.resize(column);
  row_.kinds.resize(column);
  row_.cells.insert(row_.cells.end(), times - 1, cell.text);
  row_.cells.push_back(std::move(cell.text));
  row_.kinds.insert(row_.kinds.end(), times, cell.kind);
}

void SheetChooser::end_row(std::size_t line, bool hidden, std::size_t times) {
  if (!row_.cells.empty() && !is_rule(row_)) {
    row_.line = line;
    row_.fields = row_.cells.size();
    row_.hidden = hidden;
    kept_->add(row_, times);
  }
  row_.cells.clear();
  row_.kinds.clear();
  row_bytes_ = 0;
}

void SheetChooser::merge(MergedCells cells) {
  if (keeps_ && cells.last_line > cells.first_line) kept_->merge(cells);
}

Rows SheetChooser::chosen_rows() && {
  if (names_.empty()) reject("this is a document without sheets, not a workbook");
  if (!wanted_.empty() && found_ == Found::no) {
    reject("--sheet: there is no sheet {}; the workbook has {}", in_quotes(wanted_),
           enumerated(names_));
  }
  if (wanted_.empty() && with_numbers_.size() > 1)
    reject("several sheets hold numbers: {}; choose one with --sheet", enumerated(with_numbers_));
  return SheetRows::finish(kept_);
}

}  // namespace sumforge::engine
