// Small tools for text in UTF-8.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sumforge::engine {

/// Removes spaces of any kind, and invisible marks, from both ends.
std::string_view trim(std::string_view text);

/// Returns the bytes of such a space or mark at the front of `text`, or zero.
std::size_t space_at(std::string_view text);

/// Returns the form in which two cells are compared: trimmed, in lower case, without invisible
/// marks, and with one plain space for each run of spaces of any kind.
std::string comparison_key(std::string_view text);

/// Returns the form in which two names are compared: in lower case, and without spaces or "_-.:".
std::string folded(std::string_view text);

/// Returns the text's runs of letters, each folded.
std::vector<std::string> words_in(std::string_view text);

/// Puts a space for each control character or line separator, and U+FFFD for each byte that is not
/// UTF-8.
std::string without_controls(std::string_view text);

/// Returns what is within ="...", the formula by which an export keeps a cell as text. Any other
/// text is returned as it is.
std::string_view without_formula_quotes(std::string_view text);

/// In quotes for a message, shortened, with nothing that a terminal would act on.
std::string in_quotes(std::string_view text);

/// Such as "a, b and c".
std::string enumerated(std::span<const std::string> parts);

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Returns whether `length` bytes in a row pass the test.
template <class Test>
bool has_run(std::string_view text, std::size_t length, Test test) {
  std::size_t run = 0;
  for (std::size_t i = 0; i < text.size() && run < length; ++i) run = test(text[i]) ? run + 1 : 0;
  return run == length;
}

/// Whether `word` is among `words`, which has a space before and after each.
inline bool among(std::string_view words, std::string_view word) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (std::size_t at = 0; (at = words.find(word, at + 1)) != std::string_view::npos;) {
    if (words[at - 1] == ' ' && words[at + word.size()] == ' ') return true;
  }
  return false;
}

}  // namespace sumforge::engine
