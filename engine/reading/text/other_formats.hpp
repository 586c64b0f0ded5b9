// Files that are neither a table in text nor a workbook.
#pragma once

#include <string_view>

namespace sumforge::engine {

/// Throws an error that names the format, if the start of a file shows one that is not read.
void refuse_other_formats(std::string_view start);

}  // namespace sumforge::engine
