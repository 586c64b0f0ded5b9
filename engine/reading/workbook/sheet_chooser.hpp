// Takes a workbook's sheets as they are parsed, and keeps the rows of the one that is meant.
#pragma once

#include "engine/reading/workbook/cells.hpp"
#include "engine/reading/workbook/sheet_rows.hpp"

namespace sumforge::engine {

class SheetChooser {
 public:
  /// `wanted` is a name, a number from 1, or empty for the only sheet that holds numbers.
  SheetChooser(std::string wanted, ReadingBudget& budget)
      : wanted_(std::move(wanted)), budget_(budget), row_memory_(budget) {}

  void begin_sheet(std::string_view name);
  /// Returns false once the rest of the current sheet can be passed over.
  bool wants_rows() const { return keeps_ || (wanted_.empty() && !holds_numbers_); }

  /// Puts a cell into the current row. Columns count from 0.
  void put(std::size_t column, Cell cell, std::size_t times = 1);
  void end_row(std::size_t line, bool hidden, std::size_t times = 1);

  void merge(MergedCells cells);

  /// Throws if it is not clear which sheet is meant.
  Rows chosen_rows() &&;

 private:
  std::string wanted_;
  ReadingBudget& budget_;
  /// The names of the sheets are in quotes.
  std::vector<std::string> names_;
  std::vector<std::string> with_numbers_;
  /// A name goes before a number, since a sheet may be called "2".
  enum class Found { no, by_number, by_name } found_ = Found::no;

  bool keeps_ = false;
  bool holds_numbers_ = false;
  Record row_;
  std::size_t row_bytes_ = 0;
  Reservation row_memory_;
  std::shared_ptr<SheetRows> kept_;
};

}  // namespace sumforge::engine
