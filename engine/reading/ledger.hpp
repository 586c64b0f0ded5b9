// Finds the table in a file's rows: its header, and the columns that the options name.
#pragma once

#include <sumforge/reading.hpp>

#include "engine/reading/table.hpp"

namespace sumforge::engine {

struct Ledger {
  /// Throws if it is not clear which column is meant.
  Ledger(Table table, const Reading& reading);

  /// For messages, such as "line 7, column 'Amount'".
  std::string place(const Record& row, std::size_t index) const;
  /// Throws if the cell is a formula that was saved without its result.
  std::string_view text_at(const Record& row, std::size_t index) const;
  /// Its header in quotes, or else its number.
  std::string name_of(std::size_t index) const;
  /// Returns a condition as the user would type it, such as 'S/H=H'.
  std::string condition_text(std::size_t index, std::string_view relation,
                             std::string_view value) const;
  /// Throws, blaming `option`, unless the name or number is that of one column.
  std::size_t column_called(const std::string& name, std::string_view option) const;
  std::size_t width() const;

  /// It has no cells if there is none.
  Record header;
  std::vector<Record> rows;
  bool is_split_into_words;
  std::size_t column = 0;
  std::optional<std::size_t> minus_column;
  std::optional<std::size_t> id_column;
  std::optional<std::size_t> repeat_column;
  std::optional<std::size_t> same_column;
  std::optional<std::size_t> date_column;
  std::vector<std::size_t> also_columns;
  /// What was left out or had to be guessed.
  std::vector<std::string> notices;

 private:
  void take_header(const Reading& reading);
  void check_widths() const;
  void check_spills() const;
  void tell_of_doubts(const Reading& reading);
  bool may_be_two_columns() const;
  std::string names_of(std::span<const std::size_t> columns) const;
  std::size_t sole_numeric_column(const Reading& reading) const;
};

}  // namespace sumforge::engine
