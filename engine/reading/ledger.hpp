// Finds the table in a file's rows: its header, and its columns of amounts, ids and repeats.
#pragma once

#include <sumforge/reading.hpp>

#include "engine/reading/records.hpp"

namespace sumforge::engine {

struct Ledger {
  /// Throws if it is not clear which column is meant.
  Ledger(std::vector<Record> records, const Reading& reading);

  /// For messages, such as "line 7, column 'Amount'".
  std::string place(const Record& row, std::size_t index) const;
  std::string place(const Record& row) const { return place(row, column); }

  /// It has no cells if there is none.
  Record header;
  std::vector<Record> rows;
  std::size_t column = 0;
  std::optional<std::size_t> id_column;
  std::optional<std::size_t> repeat_column;
  /// What was left out or had to be guessed.
  std::vector<std::string> notices;

 private:
  void take_header(const Reading& reading);
  void check_widths() const;
  void check_spills() const;
  void drop_other_side();
  bool may_be_two_columns() const;
  std::size_t width() const;
  std::string name_of(std::size_t index) const;
  std::string names_of(std::span<const std::size_t> columns) const;
  std::size_t column_called(const std::string& name, std::string_view option) const;
  std::size_t sole_numeric_column() const;
};

}  // namespace sumforge::engine
