// From a file's bytes to plain UTF-8, and small tools for such text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sumforge::engine {

/// Detects UTF-8, UTF-16, UTF-32 and Windows-1252. Every line of the result ends in '\n'. Throws
/// for a workbook or another file that is not text.
std::string decode(std::string_view bytes);

/// Without spaces of any kind, or invisible marks, at either end.
std::string_view trim(std::string_view text);

/// The bytes of such a space or mark at the front of `text`, or zero.
std::size_t space_at(std::string_view text);

/// For comparing names: in lower case, with letters, digits and symbols only.
std::string folded(std::string_view text);

/// Its runs of letters, each folded.
std::vector<std::string> words_in(std::string_view text);

/// In quotes for a message, shortened, with nothing that a terminal would act on.
std::string in_quotes(std::string_view text);

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Whether `word` is among `words`, which has a space before and after each.
inline bool among(std::string_view words, std::string_view word) {
  return word.find(' ') == std::string_view::npos &&
         words.find(' ' + std::string(word) + ' ') != std::string_view::npos;
}

}  // namespace sumforge::engine
