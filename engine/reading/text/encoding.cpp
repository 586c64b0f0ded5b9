#include "engine/reading/text/encoding.hpp"

#include <algorithm>
#include <array>

#include "engine/reading/text/code_pages.hpp"
#include "engine/reading/text/text.hpp"
#include "engine/reading/text/unicode.hpp"

namespace sumforge::engine {
namespace {

using namespace std::string_view_literals;

// Decodes UTF-16 or UTF-32, whose code units have `Width` bytes.
template <std::size_t Width, bool BigEndian>
std::size_t decode_units(std::string_view block, bool is_last, std::string& text) {
  const auto damaged = [] {
    reject("the file looks like UTF-{}, but is damaged or cut short", 8 * Width);
  };
  std::size_t taken = 0;
  const auto take = [&] {
    if (block.size() - taken < Width) damaged();
    char32_t unit = 0;
    for (std::size_t i = 0; i < Width; ++i)
      unit = unit << 8 | static_cast<unsigned char>(block[taken + (BigEndian ? i : Width - 1 - i)]);
    taken += Width;
    return unit;
  };
  // ASCII, which is most of any table, is gathered here, since appending it by the byte is slow.
  std::array<char, 256> ascii;
  std::size_t gathered = 0;
  const auto flush = [&] { text.append(ascii.data(), std::exchange(gathered, 0)); };
  while (taken + (is_last ? 0 : longest_character - 1) < block.size()) {
    char32_t code = take();
    if (code < 0x80) {
      ascii[gathered++] = static_cast<char>(code);
      if (gathered == ascii.size()) flush();
      continue;
    }
    flush();
    if (Width == 2 && !is_character(code)) code = from_surrogates(code, take()).value_or(code);
    if (!is_character(code)) damaged();
    append_utf8(text, code);
  }
  flush();
  return taken;
}

// Returns an empty decoder unless the file is in UTF-16 or UTF-32. Without a byte-order mark,
// UTF-16 shows by the zero in every other byte of digits and Latin letters.
BlockDecoder wide_decoder_for(std::string_view start) {
  if (start.starts_with("\xff\xfe\0\0"sv)) return decode_units<4, false>;
  if (start.starts_with("\0\0\xfe\xff"sv)) return decode_units<4, true>;
  std::array<std::size_t, 2> zeros{};
  constexpr std::size_t telling_bytes = 1000;
  const std::size_t sample = std::min(start.size(), telling_bytes);
  for (std::size_t i = 0; i < sample; ++i) zeros.at(i % 2) += start[i] == '\0' ? 1 : 0;
  if (start.starts_with("\xff\xfe") || (zeros[1] > sample / 4 && zeros[0] < sample / 8 + 1))
    return decode_units<2, false>;
  if (start.starts_with("\xfe\xff") || (zeros[0] > sample / 4 && zeros[1] < sample / 8 + 1))
    return decode_units<2, true>;
  return {};
}

enum class ByteKind { ascii, utf8, other };

ByteKind kind_of_bytes(const ByteSource& bytes) {
  ByteKind kind = ByteKind::ascii;
  std::string buffer;
  for (std::size_t offset = 0; offset < bytes.size();) {
    std::string_view block = bytes.block_at(offset, buffer);
    if (offset + block.size() < bytes.size()) block.remove_suffix(last_character(block).size());
    offset += block.size();
    if (std::ranges::all_of(block, is_ascii)) continue;
    if (!is_utf8(block)) return ByteKind::other;
    kind = ByteKind::utf8;
  }
  return kind;
}

// Returns what the options say of the file's text, which a code page has to be able to spell.
std::vector<std::string> expected_texts(const Reading& reading) {
  std::vector<std::string> texts{reading.column,       reading.id_column,   reading.repeat_column,
                                 reading.minus_column, reading.same_column, reading.date_column};
  texts.insert(texts.end(), reading.where.begin(), reading.where.end());
  texts.insert(texts.end(), reading.negate.begin(), reading.negate.end());
  texts.insert(texts.end(), reading.also.begin(), reading.also.end());
  return texts;
}

}  // namespace

DecoderMaker detect_encoding(const ByteSource& bytes, const Reading& reading,
                             std::vector<std::string>& notices) {
  std::string buffer;
  if (BlockDecoder wide = wide_decoder_for(bytes.block_at(0, buffer)))
    return [wide = std::move(wide)] { return wide; };
  const ByteKind kind = kind_of_bytes(bytes);
  if (reading.encoding.empty()) {
    return kind == ByteKind::other ? likeliest_code_page(bytes, expected_texts(reading), notices)
                                   : DecoderMaker();
  }
  // Text in another encoding is hardly ever well-formed UTF-8.
  if (kind != ByteKind::utf8) return named_encoding(reading.encoding);
  if (!folded(reading.encoding).starts_with("utf8"))
    notices.emplace_back("the file is in UTF-8, so --encoding was not applied to it");
  return {};
}

}  // namespace sumforge::engine
