#include "engine/reading/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

using namespace std::string_view_literals;

constexpr std::array spaces{" "sv,      "\t"sv,     "\n"sv,     "\f"sv,     "\v"sv,
                            "\u00a0"sv, "\u2002"sv, "\u2003"sv, "\u2007"sv, "\u2009"sv,
                            "\u200b"sv, "\u200e"sv, "\u200f"sv, "\u202a"sv, "\u202c"sv,
                            "\u202d"sv, "\u202f"sv, "\u3000"sv, "\ufeff"sv};

char32_t byte_at(std::string_view bytes, std::size_t index) {
  return static_cast<unsigned char>(bytes[index]);
}

bool is_visible_ascii(char c) { return c > ' ' && c < '\x7f'; }

bool is_character(char32_t code) { return code < 0xd800 || (code >= 0xe000 && code < 0x110000); }

void append_utf8(std::string& text, char32_t code) {
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((more == 0 ? 0 : 0xff80U >> more) | code >> 6 * more);
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3f));
}

// The bytes of the well-formed UTF-8 character at the front, or zero.
std::size_t utf8_at(std::string_view bytes) {
  const auto size = static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(bytes[0])));
  if (size == 0) return 1;
  if (size == 1 || size > std::min<std::size_t>(4, bytes.size())) return 0;
  char32_t code = byte_at(bytes, 0) & 0x7fU >> size;
  for (std::size_t i = 1; i < size; ++i) {
    if (byte_at(bytes, i) >> 6 != 2) return 0;
    code = code << 6 | (byte_at(bytes, i) & 0x3f);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  return code >= least.at(size) && is_character(code) ? size : 0;
}

// What is not UTF-8 is taken as Windows-1252, which also serves a file pasted together from both.
std::string from_bytes(std::string_view bytes) {
  constexpr std::u32string_view from_0x80 =
      U"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
  std::string text;
  while (!bytes.empty()) {
    const std::size_t size = utf8_at(bytes);
    const char32_t byte = byte_at(bytes, 0);
    if (size > 0) text += bytes.substr(0, size);
    if (size == 0) append_utf8(text, byte < 0xa0 ? from_0x80[byte - 0x80] : byte);
    bytes.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return text;
}

std::string from_units(std::string_view bytes, std::size_t width, bool big_endian) {
  const auto damaged = [&] {
    reject("the file looks like UTF-{}, but is damaged or cut short", 8 * width);
  };
  const auto take = [&] {
    if (bytes.size() < width) damaged();
    char32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i)
      unit = unit << 8 | byte_at(bytes, big_endian ? i : width - 1 - i);
    bytes.remove_prefix(width);
    return unit;
  };
  std::string text;
  while (!bytes.empty()) {
    char32_t code = take();
    if (width == 2 && code >> 10 == 0x36) {
      const char32_t low = take();
      if (low >> 10 == 0x37) code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
    }
    if (!is_character(code)) damaged();
    append_utf8(text, code);
  }
  return text;
}

std::string to_utf8(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return from_units(bytes, 4, false);
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return from_units(bytes, 4, true);
  // Without a mark, UTF-16 shows by the zero in every other byte of digits and Latin letters.
  std::array<std::size_t, 2> zeros{};
  constexpr std::size_t telling_bytes = 1000;
  const std::size_t sample = std::min(bytes.size(), telling_bytes);
  for (std::size_t i = 0; i < sample; ++i) zeros.at(i % 2) += bytes[i] == '\0' ? 1 : 0;
  if (bytes.starts_with("\xff\xfe") || (zeros[1] > sample / 4 && zeros[0] < sample / 8 + 1))
    return from_units(bytes, 2, false);
  if (bytes.starts_with("\xfe\xff") || (zeros[0] > sample / 4 && zeros[1] < sample / 8 + 1))
    return from_units(bytes, 2, true);
  return from_bytes(bytes);
}

void refuse_documents(std::string_view start) {
  if (start.starts_with("PK\3\4") || start.starts_with("\xd0\xcf\x11\xe0") ||
      start.starts_with("<?xml")) {
    reject("this is a workbook or another document, not plain text; save it as CSV");
  }
  if (start.starts_with("%PDF") || start.starts_with("{\\rtf"))
    reject("this is a document; save its table as CSV");
  if (start.starts_with("\x1f\x8b")) reject("this file is compressed; unpack it first");
}

}  // namespace

std::string decode(std::string_view bytes) {
  refuse_documents(bytes);
  const std::string whole = to_utf8(bytes);
  std::string_view rest = whole;
  while (rest.starts_with("\ufeff")) rest.remove_prefix(3);
  rest = rest.substr(0, rest.find_last_not_of("\x1a\0"sv) + 1);  // how DOS ends and pads a file
  if (rest.find('\0') != std::string_view::npos) reject("this is not a text file; save it as CSV");

  std::string text;
  while (!rest.empty()) {
    constexpr std::array ends{"\r\r\n"sv, "\r\n"sv, "\r"sv, "\xc2\x85"sv, "\u2028"sv, "\u2029"sv};
    const auto* const end = std::find_if(
        ends.begin(), ends.end(), [&](auto e) { return rest[0] == e[0] && rest.starts_with(e); });
    text += end == ends.end() ? rest[0] : '\n';
    rest.remove_prefix(end == ends.end() ? 1 : end->size());
  }
  if (!text.ends_with('\n')) text += '\n';
  return text;
}

std::size_t space_at(std::string_view text) {
  if (text.empty() || is_visible_ascii(text.front())) return 0;
  for (const std::string_view space : spaces) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

std::string_view trim(std::string_view text) {
  while (const std::size_t size = space_at(text)) text.remove_prefix(size);
  if (text.empty() || is_visible_ascii(text.back())) return text;
  for (std::size_t before = 0; text.size() != std::exchange(before, text.size());) {
    for (const std::string_view space : spaces) {
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string folded(std::string_view text) {
  std::string name;
  for (; !text.empty(); text.remove_prefix(std::max<std::size_t>(space_at(text), 1))) {
    if (space_at(text) > 0 || "_-.:"sv.find(text[0]) != std::string_view::npos) continue;
    const char32_t byte = byte_at(text, 0);
    const bool latin_capital = name.ends_with('\xc3') && byte >= 0x80 && byte < 0x9f;
    name += static_cast<char>((byte >= 'A' && byte <= 'Z') || latin_capital ? byte + 32 : byte);
  }
  return name;
}

std::vector<std::string> words_in(std::string_view text) {
  std::vector<std::string> words;
  while (!text.empty()) {
    std::size_t size = 0;
    const auto is_letter = [](char32_t byte) {
      return byte >= 0x80 || ((byte | 32) >= 'a' && (byte | 32) <= 'z');
    };
    while (size < text.size() && is_letter(byte_at(text, size)) && space_at(text.substr(size)) == 0)
      ++size;
    if (size > 0) words.push_back(folded(text.substr(0, size)));
    text.remove_prefix(std::max({size, space_at(text), std::size_t{1}}));
  }
  return words;
}

std::string in_quotes(std::string_view text) {
  std::size_t size = std::min<std::size_t>(text.size(), 60);
  while (size < text.size() && byte_at(text, size) >> 6 == 2) ++size;
  std::string shown(text.substr(0, size));
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
  return '\'' + shown + (size < text.size() ? "...'" : "'");
}

}  // namespace sumforge::engine
