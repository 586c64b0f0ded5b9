// From a file's bytes to its rows, with each cell in its column.
#pragma once

#include <sumforge/reading.hpp>

#include "engine/reading/records.hpp"

namespace sumforge::engine {

struct Table {
  std::vector<Record> rows;
  /// Whether the cells are only the words of lines, so that a line without an amount is a bad cell.
  bool is_split_into_words = false;
  /// What had to be guessed.
  std::vector<std::string> notices = {};
};

/// Of a workbook or a text. Numbers that are typed along lines come back as a row each.
Table table_in(std::string_view bytes, const Reading& reading);

}  // namespace sumforge::engine
