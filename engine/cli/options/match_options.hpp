// The options of `sumforge match`.
#pragma once

#include "options/option_sheet.hpp"

namespace sumforge::cli {

void add_match(OptionSheet sheet, Arguments& arguments);

/// Throws unless they name both sides, in ways that go together.
void check_match_options(const Arguments& arguments);

}  // namespace sumforge::cli
