// Which row names the columns.
#pragma once

#include <optional>

#include "engine/reading/records.hpp"

namespace sumforge::engine {

/// A row that has the name `column` in it is preferred.
std::optional<std::size_t> find_header(std::span<const Record> rows, std::string_view column);

/// Such as "Amount" or "Net amount (EUR)".
bool names_amounts(std::string_view cell);

/// Whether it stands where a number or an id would, and so is no name for a column.
bool is_datum(std::string_view cell);

}  // namespace sumforge::engine
