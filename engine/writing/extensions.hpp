// A file's extension never chooses its format. Where it suggests another one, the user is told.
#pragma once

#include <sumforge/writing.hpp>

#include "engine/runtime/run.hpp"

namespace sumforge::engine {

/// Gives a notice if `path` is named like a kind of file that `format` is not. `offered` has the
/// names of the formats that could have been chosen.
void tell_of_misleading_name(const std::filesystem::path& path, const Layout& layout,
                             std::span<const std::string_view> offered, const Run& run);

}  // namespace sumforge::engine
