// Which row names the columns.
#pragma once

#include <optional>

#include "engine/reading/records.hpp"

namespace sumforge::engine {

/// A row that has the name `column` in it is preferred.
std::optional<std::size_t> find_header(std::span<const Record> rows, std::string_view column);

/// Returns whether the cell is a usual name for amounts, such as "Amount" or "Net amount (EUR)".
bool names_amounts(std::string_view cell);

/// Returns whether the cell names a balance or a turnover, as "Opening balance" does.
bool names_a_balance(std::string_view cell);

/// Whether it stands where a number or an id would, and so is no name for a column.
bool is_datum(std::string_view cell);

}  // namespace sumforge::engine
