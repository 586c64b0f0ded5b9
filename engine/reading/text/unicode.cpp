#include "engine/reading/text/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <memory>

namespace sumforge::engine {
namespace {

struct Character {
  char32_t code = replacement_character;
  /// Zero if the bytes are not well-formed.
  std::size_t size = 0;
};

Character character_at(std::string_view bytes) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(bytes[i]); };
  const auto size = static_cast<std::size_t>(std::countl_one(byte(0)));
  if (size == 0) return {byte(0), 1};
  if (size == 1 || size > std::min(longest_character, bytes.size())) return {};
  char32_t code = byte(0) & 0x7fU >> size;
  for (std::size_t i = 1; i < size; ++i) {
    if (!continues_a_character(bytes[i])) return {};
    code = code << 6 | (byte(i) & 0x3f);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  return code >= least.at(size) && is_character(code) ? Character{code, size} : Character{};
}

// With each letter and its accents as one character. What is not UTF-8 stays as it is.
std::string composed(std::string_view text) {
  if (std::ranges::all_of(text, is_ascii)) return std::string(text);
  utf8proc_uint8_t* bytes = nullptr;
  const auto size = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                 std::ssize(text), &bytes, UTF8PROC_COMPOSE);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(bytes, std::free);
  return size < 0 ? std::string(text) : std::string(bytes, bytes + size);
}

}  // namespace

std::size_t utf8_at(std::string_view bytes) { return character_at(bytes).size; }

bool is_utf8(std::string_view bytes) {
  for (std::size_t size = 1; size > 0 && !bytes.empty(); bytes.remove_prefix(size))
    size = utf8_at(bytes);
  return bytes.empty();
}

char32_t take_character(std::string_view& text) {
  const Character first = character_at(text);
  text.remove_prefix(std::max<std::size_t>(first.size, 1));
  return first.code;
}

std::string_view last_character(std::string_view text) {
  std::size_t first = text.size() - 1;
  while (first > 0 && text.size() - first < longest_character && continues_a_character(text[first]))
    --first;
  return text.substr(first);
}

void append_utf8(std::string& text, char32_t code) {
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((more == 0 ? 0 : 0xff80U >> more) | code >> 6 * more);
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3f));
}

bool is_letter(char32_t code) {
  const utf8proc_category_t category = utf8proc_category(static_cast<int>(code));
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_MC;
}

char32_t to_lower(char32_t code) { return utf8proc_tolower(static_cast<int>(code)); }
char32_t to_upper(char32_t code) { return utf8proc_toupper(static_cast<int>(code)); }

// By way of upper case, so that Greek's two sigmas come out alike, as do Turkish's two i's.
std::string in_lower_case(std::string_view text) {
  const std::string whole = composed(text);
  std::string lower;
  for (std::string_view rest = whole; !rest.empty();) {
    const char32_t code = take_character(rest);
    if (code < 0x80) {
      lower += static_cast<char>(code >= 'A' && code <= 'Z' ? code + 32 : code);
    } else {
      append_utf8(lower, to_lower(to_upper(code)));
    }
  }
  return lower;
}

}  // namespace sumforge::engine
