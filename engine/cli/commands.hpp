// What each subcommand does.
#pragma once

#include "options/arguments.hpp"
#include "terminal.hpp"

namespace sumforge::cli {

void run_command(const Arguments& arguments, Messages& messages);

}  // namespace sumforge::cli
