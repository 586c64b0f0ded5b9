// Numbers that are typed along lines, and not arranged in a table.
#pragma once

#include <optional>

#include "engine/reading/cells/scanner.hpp"

namespace sumforge::engine {

/// Returns a row for each number of a text like "[5, 4, 9]" or "1,250.00, 45.00", which may be
/// wrapped after its commas. Returns nothing for any other text.
std::optional<Rows> typed_list(const TextLines& text, ReadingBudget& budget);

/// Returns whether the rows are a list and not a table. One line of numbers is a list, and so are
/// uneven lines of numbers with spaces between them.
bool is_list_along_lines(const Rows& rows, bool is_split_into_words);

/// Returns a row for each cell.
Rows a_row_each(Rows rows);

}  // namespace sumforge::engine
