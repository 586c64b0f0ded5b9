// Which delimiter a text has. It is decided by the text's shape alone, and never tried again
// another way, so that a bad cell is reported and not read as something else.
#pragma once

#include "engine/reading/cells/scanner.hpp"

namespace sumforge::engine {

/// Returns a character, or one of those in namespace `delimiter`. `expects_columns` says that the
/// options imply more than one column.
char detect_delimiter(const TextLines& text, bool expects_columns, ReadingBudget& budget);

}  // namespace sumforge::engine
