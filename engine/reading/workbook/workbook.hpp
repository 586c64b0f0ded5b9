// A sheet of an .xlsx or .ods workbook as the rows that a CSV file would give.
#pragma once

#include "engine/reading/cells/rows.hpp"

namespace sumforge::engine {

/// Goes by the first bytes of the file, which may yet be a workbook that cannot be read.
bool is_workbook(const ByteSource& source);

/// Returns the sheet with this name or number, or if that is empty, the only one that holds
/// numbers. A row's line is its number in the sheet.
Rows sheet_in(const ByteSource& source, const std::string& sheet, ReadingBudget& budget);

}  // namespace sumforge::engine
