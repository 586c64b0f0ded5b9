// The two formats of workbooks. Each gives its sheets to the chooser, in order.
#pragma once

#include "engine/reading/workbook/archive.hpp"
#include "engine/reading/workbook/sheet_chooser.hpp"

namespace sumforge::engine {

/// Office Open XML: ECMA-376, part 1, section 18.
void read_xlsx(const Archive& archive, SheetChooser& sheets);

/// OpenDocument 1.3: part 3, section 9.
void read_ods(const Archive& archive, SheetChooser& sheets);

}  // namespace sumforge::engine
