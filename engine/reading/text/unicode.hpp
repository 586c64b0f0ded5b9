// Single characters: their UTF-8, and their classes and case in any script.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sumforge::engine {

inline constexpr char32_t replacement_character = U'\ufffd';

/// No character takes more bytes than this, in UTF-8 or in UTF-16.
inline constexpr std::size_t longest_character = 4;

constexpr bool is_character(char32_t code) {
  return code < 0xd800 || (code >= 0xe000 && code < 0x110000);
}

/// Returns the character that two UTF-16 code units stand for, if they are a surrogate pair.
constexpr std::optional<char32_t> from_surrogates(char32_t high, char32_t low) {
  if (high >> 10 != 0xd800 >> 10 || low >> 10 != 0xdc00 >> 10) return std::nullopt;
  return 0x10000 + ((high & 0x3ff) << 10 | (low & 0x3ff));
}

constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

/// Whether it is a byte of a character in UTF-8 other than the first.
constexpr bool continues_a_character(char c) { return static_cast<unsigned char>(c) >> 6 == 2; }

/// An ASCII letter, or a byte of any character beyond ASCII.
constexpr bool is_word_byte(char c) {
  return !is_ascii(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/// The bytes of the well-formed character at the front, or zero.
std::size_t utf8_at(std::string_view bytes);
bool is_utf8(std::string_view bytes);

/// Removes the first character. A byte that starts none gives the replacement character.
char32_t take_character(std::string_view& text);
/// Returns the bytes of the last character of a text that is not empty.
std::string_view last_character(std::string_view text);
void append_utf8(std::string& text, char32_t code);

/// A combining accent counts as a letter.
bool is_letter(char32_t code);
char32_t to_lower(char32_t code);
char32_t to_upper(char32_t code);

/// For comparing texts regardless of case, and of whether an accent is part of its letter or
/// follows it.
std::string in_lower_case(std::string_view text);

}  // namespace sumforge::engine
