// One row of a table, from a text or a workbook.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/reading/cells/amount.hpp"

namespace sumforge::engine {

/// The most that a table may have. A sheet of a workbook has at most half as many rows.
inline constexpr std::size_t most_rows = 1 << 21;
inline constexpr std::size_t most_cells = 1 << 25;

/// What a workbook knows of a cell beyond its text.
enum class CellKind : std::uint8_t {
  text,
  /// Its text is in the plain form, whatever the decimal mark of the rest.
  number,
  /// A number that has more decimals than the sheet shows.
  number_shown_rounded,
  formula_without_result,
  /// It is merged with the cell above and has its text. An amount counts in the top cell alone.
  merged,
};

struct Record {
  /// Where it starts, from 1.
  std::size_t line = 0;
  /// Trimmed, and without the empty ones at the end.
  std::vector<std::string> cells;
  /// The number of cells, counting the empty ones at the end.
  std::size_t fields = 0;
  /// In columns aligned by spaces, the characters [first, last) of the line that each cell takes.
  struct Extent {
    std::size_t first;
    std::size_t last;
  };
  std::vector<Extent> extents = {};
  /// In a workbook: one for each cell, and whether the sheet hides the row.
  std::vector<CellKind> kinds = {};
  bool hidden = false;

  std::string_view cell(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
  CellKind kind(std::size_t column) const {
    return column < kinds.size() ? kinds[column] : CellKind::text;
  }
  Amount amount(std::size_t column) const;
  std::size_t filled() const;
  /// Returns about how much memory a copy of the row takes.
  std::size_t bytes() const;
  template <class Test>
  bool any(Test test) const {
    return std::any_of(cells.begin(), cells.end(), test);
  }
};

/// Returns whether the row is only dashes and the like, drawn across a table.
bool is_rule(const Record& record);

}  // namespace sumforge::engine
