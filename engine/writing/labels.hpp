// The text that stands for each position, and the quoting that keeps users' text as text.
#pragma once

#include <sumforge/writing.hpp>

#include "engine/planning/checked_query.hpp"

namespace sumforge::engine {

/// By position. Throws if the layout has ids but not one for each.
std::vector<std::string> labels_of(const CheckedQuery& checked, const Layout& layout, Show show);

std::string json_string(std::string_view text);

/// Quotes a cell where needed, and puts it behind an apostrophe if a spreadsheet would run it as a
/// formula. Control characters other than tabs and line breaks are spelled as in JSON.
std::string csv_cell(std::string_view text);

/// As it is, unless it would not read back as one word of a line; then as a JSON string.
std::string text_word(std::string_view text);

}  // namespace sumforge::engine
