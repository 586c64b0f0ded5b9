// Text in a legacy encoding, which a file does not name.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sumforge::engine {

/// By a name that iconv knows. Throws for another, and for bytes that do not fit it.
std::string from_encoding(std::string_view bytes, const std::string& name);

/// `expected` has words that the text is likely to hold. There is a notice unless the text is
/// plainly Windows-1252.
std::string from_likeliest_code_page(std::string_view bytes, std::span<const std::string> expected,
                                     std::vector<std::string>& notices);

}  // namespace sumforge::engine
