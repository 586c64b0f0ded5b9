// From a file's bytes to its rows, with each cell in its column.
#pragma once

#include <sumforge/reading.hpp>

#include "engine/reading/records.hpp"

namespace sumforge::engine {

/// Numbers that are typed along lines come back as a row each.
std::vector<Record> table_in(std::string_view bytes, const Reading& reading);

}  // namespace sumforge::engine
