// Takes a workbook's sheets as they are parsed, and keeps the rows of the one that is meant.
#pragma once

#include "engine/reading/workbook/cells.hpp"

namespace sumforge::engine {

class SheetChooser {
 public:
  /// A name, a number from 1, or nothing for the only sheet that holds numbers.
  explicit SheetChooser(std::string wanted) : wanted_(std::move(wanted)) {}

  void begin_sheet(std::string_view name);
  /// If not, the rest of the current sheet can be passed over.
  bool wants_rows() const { return keeps_ || (wanted_.empty() && !holds_numbers_); }

  /// Into the current row. Columns count from 0.
  void put(std::size_t column, Cell cell, std::size_t times = 1);
  void end_row(std::size_t line, bool hidden, std::size_t times = 1);

  /// Cells of one column that are shown as one.
  struct Merged {
    std::size_t column;
    std::size_t first_line;
    std::size_t last_line;
  };
  void merge(Merged cells);

  /// Throws if it is not clear which sheet is meant.
  std::vector<Record> chosen_rows() &&;

 private:
  void count_kept(std::size_t cells, std::size_t bytes);
  void fill_down(const Merged& cells);

  std::string wanted_;
  /// In quotes.
  std::vector<std::string> names_;
  std::vector<std::string> with_numbers_;
  /// A name goes before a number, since a sheet may be called "2".
  enum class Found { no, by_number, by_name } found_ = Found::no;

  bool keeps_ = false;
  bool holds_numbers_ = false;
  Record row_;
  std::vector<Record> rows_;
  std::vector<Merged> merged_;
  /// Of `rows_`. A short file can repeat a cell or share a string any number of times.
  std::size_t cells_ = 0;
  std::size_t bytes_ = 0;
  std::size_t row_bytes_ = 0;
};

}  // namespace sumforge::engine
