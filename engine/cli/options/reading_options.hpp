// The options that say where a list comes from, and how its file is read.
#pragma once

#include "options/option_sheet.hpp"

namespace sumforge::cli {

/// --values and --input, which exclude each other and any `other`, and the options of the file.
/// Returns --input.
CLI::Option* add_list_sources(OptionSheet& sheet, Spelled& spelled, CLI::Option* other = nullptr);

/// The same options for the file of targets, such as --target-column.
void add_target_reading(OptionSheet& sheet, Reading& reading, CLI::Option* file);

/// With the options that it names changed to those.
std::string about_targets(std::string message);

}  // namespace sumforge::cli
