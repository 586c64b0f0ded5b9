#include "engine/reading/text/text.hpp"

#include <algorithm>

#include "engine/reading/text/unicode.hpp"

namespace sumforge::engine {
namespace {

using namespace std::string_view_literals;

// These are the characters with Unicode's White_Space property.
bool is_white_space(char32_t code) {
  return code == ' ' || (code >= '\t' && code <= '\r') || code == 0x85 || code == 0xa0 ||
         code == 0x1680 || (code >= 0x2000 && code <= 0x200a) || code == 0x2028 || code == 0x2029 ||
         code == 0x202f || code == 0x205f || code == 0x3000;
}

// These are the spaces of no width, and the marks that set the direction of writing.
bool is_invisible_mark(char32_t code) {
  return code == 0x61c || code == 0x180e || code == 0x200b || code == 0x200e || code == 0x200f ||
         (code >= 0x202a && code <= 0x202e) || code == 0x2060 ||
         (code >= 0x2066 && code <= 0x2069) || code == 0xfeff;
}

bool is_visible_ascii(char c) { return c > ' ' && c < '\x7f'; }

}  // namespace

std::size_t space_at(std::string_view text) {
  if (text.empty() || is_visible_ascii(text.front())) return 0;
  std::string_view rest = text;
  const char32_t code = take_character(rest);
  return is_white_space(code) || is_invisible_mark(code) ? text.size() - rest.size() : 0;
}

std::string_view trim(std::string_view text) {
  while (const std::size_t size = space_at(text)) text.remove_prefix(size);
  while (!text.empty() && !is_visible_ascii(text.back())) {
    const std::string_view last = last_character(text);
    if (space_at(last) != last.size()) break;
    text.remove_suffix(last.size());
  }
  return text;
}

std::string comparison_key(std::string_view text) {
  std::string key;
  for (text = trim(text); !text.empty();) {
    const std::size_t space = space_at(text);
    if (space == 0) {
      key += text[0];
      text.remove_prefix(1);
    } else if (is_white_space(take_character(text)) && !key.ends_with(' ')) {
      key += ' ';
    }
  }
  return in_lower_case(key);
}

std::string folded(std::string_view text) {
  std::string name;
  for (; !text.empty(); text.remove_prefix(std::max<std::size_t>(space_at(text), 1))) {
    if (space_at(text) == 0 && "_-.:"sv.find(text[0]) == std::string_view::npos) name += text[0];
  }
  return in_lower_case(name);
}

std::vector<std::string> words_in(std::string_view text) {
  std::vector<std::string> words;
  while (!text.empty()) {
    std::size_t size = 0;
    while (size < text.size() && is_word_byte(text[size]) && space_at(text.substr(size)) == 0)
      ++size;
    if (size > 0) words.push_back(folded(text.substr(0, size)));
    text.remove_prefix(std::max({size, space_at(text), std::size_t{1}}));
  }
  return words;
}

std::string without_controls(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const char32_t code = take_character(text);
    const bool is_control = code < ' ' || (code >= 0x7f && code < 0xa0);
    append_utf8(shown, is_control || code == 0x2028 || code == 0x2029 ? ' ' : code);
  }
  return shown;
}

std::string_view without_formula_quotes(std::string_view text) {
  const bool is_formula =
      text.size() > 2 && text[0] == '=' && text[1] == '"' && text.find('"', 2) == text.size() - 1;
  return is_formula ? trim(text.substr(2, text.size() - 3)) : text;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t most_quoted_bytes = 60;
  std::size_t size = std::min(text.size(), most_quoted_bytes);
  while (size < text.size() && continues_a_character(text[size])) ++size;
  return '\'' + without_controls(text.substr(0, size)) + (size < text.size() ? "...'" : "'");
}

std::string enumerated(std::span<const std::string> parts) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i)
    text.append(i == 0 ? "" : i + 1 < parts.size() ? ", " : " and ").append(parts[i]);
  return text;
}

}  // namespace sumforge::engine
