// Finds the table in a file's rows: its header, and the columns that the options name.
#pragma once

#include <sumforge/reading.hpp>

#include <span>

#include "engine/reading/cells/line_list.hpp"
#include "engine/reading/ledger/table.hpp"

namespace sumforge::engine {

struct Ledger {
  /// Throws if it is not clear which column is meant.
  Ledger(Table table, const Reading& reading, ReadingBudget& budget);

  /// Returns a place for messages, such as "line 7, column 'Amount'".
  std::string place(const Record& row, std::size_t index) const;
  /// Throws if the cell is a formula that was saved without its result.
  std::string_view text_at(const Record& row, std::size_t index) const;
  /// Returns a column's header in quotes, or else its number.
  std::string name_of(std::size_t index) const;
  /// Returns a condition as the user would type it, such as 'S/H=H'.
  std::string condition_text(std::size_t index, std::string_view relation,
                             std::string_view value) const;
  /// Throws, blaming `option`, unless the name or number is that of one column.
  std::size_t column_called(const std::string& name, std::string_view option) const;
  std::size_t width() const { return std::max(header.cells.size(), shape.width); }

  /// The header has no cells if the table has none.
  Record header;
  /// The rows below the header. There is at least one, and `first_row` is a copy of it.
  Rows rows;
  Record first_row;
  TableShape shape;
  bool is_split_into_words;
  std::size_t column = 0;
  std::optional<std::size_t> minus_column;
  std::optional<std::size_t> id_column;
  std::optional<std::size_t> repeat_column;
  std::optional<std::size_t> same_column;
  std::optional<std::size_t> date_column;
  std::optional<std::size_t> score_column;
  std::vector<std::size_t> also_columns;
  std::vector<std::size_t> each_columns;
  /// What was left out or had to be guessed.
  std::vector<std::string> notices;

 private:
  void take_header(const Reading& reading);
  void survey_rows();
  void check_widths() const;
  void check_spills() const;
  void tell_of_doubts(const Reading& reading);
  bool may_be_two_columns() const;
  std::string names_of(std::span<const std::size_t> columns) const;
  std::size_t sole_numeric_column(const Reading& reading) const;

  /// It covers the rows that are copied.
  Reservation memory_;
  LineList lines_with_stray_quotes_;
};

}  // namespace sumforge::engine
