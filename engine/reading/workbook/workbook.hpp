// A sheet of an .xlsx or .ods workbook as the rows that a CSV file would give.
#pragma once

#include "engine/reading/records.hpp"

namespace sumforge::engine {

/// Going by its first bytes. It may yet be one that cannot be read.
bool is_workbook(std::string_view bytes);

/// The sheet with this name or number, or if that is empty, the only one that holds numbers. A
/// row's line is its number in the sheet.
std::vector<Record> sheet_in(std::string_view bytes, const std::string& sheet);

}  // namespace sumforge::engine
