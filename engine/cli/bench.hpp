// The command `bench`.
#pragma once

#include "options/arguments.hpp"
#include "terminal.hpp"

namespace sumforge::cli {

void bench(const Arguments& arguments, Messages& messages);

}  // namespace sumforge::cli
