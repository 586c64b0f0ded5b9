// Splits a text into rows of cells: CSV with any delimiter, pasted columns, or a cell a line.
#pragma once

#include "engine/reading/cells/rows.hpp"
#include "engine/reading/text/text_file.hpp"

namespace sumforge::engine {

/// Besides a character, a delimiter can be one of these.
namespace delimiter {
inline constexpr char none = '\0';
/// Two spaces or more.
inline constexpr char gap = ' ';
/// The space between a label and an amount, or those between amounts.
inline constexpr char word = '\1';
}  // namespace delimiter

struct Splitting {
  char delimiter;
  /// The number of the text's first line.
  std::size_t first_line = 1;
  /// Whether a quote that is never closed is an error. If not, its row is the last.
  bool is_strict = false;
};

/// Returns the rows that are neither empty nor a mere rule. A pass over them throws if they exceed
/// the limits on a table.
Rows split_rows(TextLines lines, Splitting splitting, ReadingBudget& budget);

}  // namespace sumforge::engine
