// Which row names the columns.
#pragma once

#include <optional>

#include "engine/reading/cells/rows.hpp"

namespace sumforge::engine {

/// Returns the index of the header among the rows, whose shape is `shape`. A row that has the name
/// `column` in it is preferred.
std::optional<std::size_t> find_header(const Rows& rows, const TableShape& shape,
                                       std::string_view column, ReadingBudget& budget);

/// Returns whether the cell is a usual name for amounts, such as "Amount" or "Net amount (EUR)".
bool names_amounts(std::string_view cell);

/// Returns whether the cell names a balance or a turnover, as "Opening balance" does.
bool names_a_balance(std::string_view cell);

/// Whether it stands where a number or an id would, and so is no name for a column.
bool is_datum(std::string_view cell);

}  // namespace sumforge::engine
