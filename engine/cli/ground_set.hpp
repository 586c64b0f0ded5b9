// The options that can only be read together: the list, and the sums that are spelled like it.
#pragma once

#include "options/arguments.hpp"

namespace sumforge::cli {

/// Reads the list, if there is one, and completes the query and the layout's ids, or what is to be
/// matched.
void complete_query(Arguments& arguments);

}  // namespace sumforge::cli
