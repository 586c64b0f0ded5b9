// From a file's bytes to its rows, with each cell in its column.
#pragma once

#include <sumforge/reading.hpp>

#include "engine/reading/cells/rows.hpp"

namespace sumforge::engine {

struct Table {
  Rows rows;
  /// Whether the cells are only the words of lines, so that a line without an amount is a bad cell.
  bool is_split_into_words = false;
  /// What had to be guessed.
  std::vector<std::string> notices = {};
};

/// Reads a workbook or a text. Numbers that are typed along lines come back as a row each. The
/// bytes and the budget must outlast the result.
Table table_in(const ByteSource& bytes, const Reading& reading, ReadingBudget& budget);

}  // namespace sumforge::engine
