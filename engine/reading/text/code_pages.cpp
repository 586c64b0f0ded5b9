#include "engine/reading/text/code_pages.hpp"

#include <uchardet.h>

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <set>
#include <utility>

#include "engine/reading/text/converter.hpp"
#include "engine/reading/text/text.hpp"
#include "engine/reading/text/unicode.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

// A ledger has few words, too few for uchardet's statistics alone. So its guess is weighed against
// these, which are in the order in which they win a tie.
constexpr std::string_view western = "WINDOWS-1252";
constexpr std::array common_code_pages{
    "WINDOWS-1250", "WINDOWS-1251", "WINDOWS-1253", "WINDOWS-1254", "WINDOWS-1257", "CP850",
    "MACINTOSH",    "CP866",        "KOI8-R",       "GB18030",      "CP932",        "BIG5"};
constexpr std::string_view usual_words = "сумма сума дата клиент ποσό částka zł kč 金額 金额";

// More words change no verdict. With fewer that tell two readings apart, uchardet is not trusted
// over Windows-1252.
constexpr std::size_t most_sample_words = 2000;
constexpr std::size_t most_sample_bytes = 1 << 17;
constexpr std::size_t least_telling_words = 3;

// Decodes Windows-1252 without iconv. What is well-formed UTF-8 stays, which serves a file that was
// pasted together from both.
std::size_t decode_western(std::string_view block, bool is_last, std::string& text) {
  constexpr std::u32string_view from_0x80 =
      U"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
  std::string_view rest = block;
  while (rest.size() >= (is_last ? 1 : longest_character)) {
    const auto ascii =
        static_cast<std::size_t>(std::ranges::find_if_not(rest, is_ascii) - rest.begin());
    const std::size_t size = ascii > 0 ? ascii : utf8_at(rest);
    const char32_t byte = static_cast<unsigned char>(rest[0]);
    if (size > 0) text += rest.substr(0, size);
    if (size == 0) append_utf8(text, byte < 0xa0 ? from_0x80[byte - 0x80] : byte);
    rest.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return block.size() - rest.size();
}

BlockDecoder western_decoder() { return decode_western; }

// Returns the different words that are not ASCII, each followed by a space. The result is empty if
// most of them are UTF-8, or if the file is no text. No code page has a digit, a space or a
// delimiter as the second byte of a common character.
std::string foreign_words(const ByteSource& bytes) {
  const auto ends = [](char c) { return is_ascii(c) && c < '@'; };
  std::set<std::string> seen;
  std::string sample;
  std::size_t well_formed = 0;
  const auto wants_more = [&] {
    return seen.size() < most_sample_words && sample.size() < most_sample_bytes;
  };
  std::string buffer;
  for (std::size_t offset = 0; offset < bytes.size() && wants_more();) {
    std::string_view block = bytes.block_at(offset, buffer);
    if (block.find('\0') != std::string_view::npos) return "";
    const auto last_end = std::find_if(block.rbegin(), block.rend(), ends);
    if (offset + block.size() < bytes.size() && last_end != block.rend())
      block = {block.begin(), last_end.base()};
    offset += block.size();
    if (std::ranges::all_of(block, is_ascii)) continue;
    while (!block.empty() && wants_more()) {
      const std::string_view word(block.begin(), std::ranges::find_if(block, ends));
      block.remove_prefix(std::min(word.size() + 1, block.size()));
      if (std::ranges::all_of(word, is_ascii) || !seen.emplace(word).second) continue;
      well_formed += is_utf8(word) ? 1 : 0;
      sample.append(word).push_back(' ');
    }
  }
  return 2 * well_formed >= seen.size() ? "" : sample;
}

// The C library loads each code page from a module, which a container or a chroot may lack.
bool lacks_iconv_modules() {
  return !std::ranges::all_of(
      common_code_pages, [](const char* name) { return Utf8Converter::open(name).has_value(); });
}

constexpr std::string_view missing_modules =
    "this system lacks iconv's modules (gconv) for code pages";

// Where uchardet names a standard, files are nearly always in the Windows page that extends it.
std::string uchardets_guess(std::string_view sample) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), sample.data(), sample.size());
  uchardet_data_end(detector.get());
  std::string guess = uchardet_get_charset(detector.get());
  for (const auto& [standard, extended] : {std::pair{"ISO-8859-1", "WINDOWS-1252"},
                                           {"ISO-8859-15", "WINDOWS-1252"},
                                           {"ISO-8859-9", "WINDOWS-1254"},
                                           {"TIS-620", "CP874"},
                                           {"SHIFT_JIS", "CP932"}}) {
    if (guess == standard) return extended;
  }
  return guess;
}

// How often a text does what words in no language do, and words in a wrong code page do a lot.
std::size_t oddities_in(std::string_view text) {
  constexpr std::u32string_view punctuation = U"€£’‘“”–—…·´«»°§×\u00a0\u3000・、。（）";
  const auto is_latin = [](char32_t code) { return code < 0x250 && is_letter(code); };
  const auto is_accented = [&](char32_t code) { return code >= 0x80 && is_latin(code); };
  const auto is_symbol = [&](char32_t code) {
    return code >= 0x80 && !is_letter(code) && punctuation.find(code) == std::u32string_view::npos;
  };
  std::size_t oddities = 0;
  for (char32_t first = ' ', second = ' '; !text.empty();) {
    const char32_t third = take_character(text);
    const bool letters = is_letter(second) && is_letter(third) && (second | third) >= 0x80;
    for (const bool odd : {
             third == replacement_character || (third >= 0x80 && third < 0xa0),
             is_symbol(second) && first != ' ' && third != ' ',
             letters && is_latin(second) != is_latin(third),
             letters && to_upper(second) != second && to_lower(third) != third,
             is_accented(first) && is_accented(second) && is_accented(third),
         }) {
      oddities += odd ? 1 : 0;
    }
    first = std::exchange(second, third);
  }
  return oddities;
}

// The sample as one code page reads it.
struct Decoding {
  Decoding(std::string encoding, std::string_view text, const std::set<std::string>& expected)
      : name(std::move(encoding)), oddities(oddities_in(text)) {
    for (std::size_t end = 0; (end = text.find(' ')) != std::string_view::npos;) {
      words.emplace_back(text.substr(0, end));
      text.remove_prefix(end + 1);
      for (const std::string& word : words_in(words.back())) hits += expected.count(word);
    }
  }

  bool is_better_than(const Decoding& other) const {
    return hits != other.hits ? hits > other.hits : oddities < other.oddities;
  }

  /// Its words that the other reads differently.
  std::vector<std::string> differing_from(const Decoding& other) const {
    std::vector<std::string> differing;
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (i >= other.words.size() || words[i] != other.words[i]) differing.push_back(words[i]);
    }
    return differing;
  }

  std::string name;
  std::vector<std::string> words;
  std::size_t hits = 0;
  std::size_t oddities;
};

std::set<std::string> expected_words(std::span<const std::string> texts) {
  std::string all(usual_words);
  for (const std::string& text : texts) all += ' ' + text;
  const std::vector<std::string> words = words_in(all);
  return {words.begin(), words.end()};
}

}  // namespace

DecoderMaker named_encoding(const std::string& name) {
  return [name]() -> BlockDecoder {
    std::optional<Utf8Converter> opened = Utf8Converter::open(name);
    if (!opened && lacks_iconv_modules()) {
      reject("--encoding: {} is not known here, and {}; install them, or save the file as UTF-8",
             in_quotes(name), missing_modules);
    }
    if (!opened)
      reject("--encoding: {} is not known here; 'iconv -l' lists the names", in_quotes(name));
    return [name, converter = std::move(*opened), line = std::ptrdiff_t{1}](
               std::string_view block, bool is_last, std::string& text) mutable {
      const std::ptrdiff_t before = std::ssize(text);
      std::string_view rest = block;
      const bool fits = converter.convert(rest, is_last, text);
      line += std::count(text.begin() + before, text.end(), '\n');
      if (!fits || rest.size() == block.size()) {
        reject("line {} is not in the encoding {}; give the right one with --encoding", line,
               in_quotes(name));
      }
      return block.size() - rest.size();
    };
  };
}

DecoderMaker likeliest_code_page(const ByteSource& bytes, std::span<const std::string> expected,
                                 std::vector<std::string>& notices) {
  const std::string sample = foreign_words(bytes);
  if (sample.empty()) return western_decoder;
  const std::set<std::string> words = expected_words(expected);
  const auto decoded = [&](const std::string& name) -> std::optional<Decoding> {
    std::optional<Utf8Converter> converter = Utf8Converter::open(name);
    std::string_view rest = sample;
    std::string text;
    if (!converter || !converter->convert(rest, true, text)) return std::nullopt;
    return Decoding(name, text, words);
  };
  std::string western_text;
  decode_western(sample, true, western_text);
  const Decoding usual(std::string(western), western_text, words);
  const Decoding guess = decoded(uchardets_guess(sample)).value_or(usual);
  const std::vector<std::string> disputed = usual.differing_from(guess);
  const bool trusted = guess.is_better_than(usual) ||
                       (!usual.is_better_than(guess) && disputed.size() >= least_telling_words);
  Decoding best = trusted ? guess : usual;
  for (const char* name : common_code_pages) {
    std::optional<Decoding> other = decoded(name);
    if (other && other->is_better_than(best)) best = std::move(*other);
  }

  const std::vector<std::string> changed = best.differing_from(usual);
  const bool in_doubt = !disputed.empty() && !usual.is_better_than(guess);
  if (lacks_iconv_modules() && !best.words.empty()) {
    notices.push_back(fmt::format(
        "the file was read as {}, which gives {}, but {}; if that is wrong, install them, or save "
        "the file as UTF-8",
        best.name, in_quotes(best.words[0]), missing_modules));
  } else if (!changed.empty() || in_doubt) {
    notices.push_back(
        fmt::format("the file was read as {}, which gives {}; if that is wrong, give --encoding",
                    best.name, in_quotes(changed.empty() ? disputed[0] : changed[0])));
  }
  return best.name == western ? western_decoder : named_encoding(best.name);
}

}  // namespace sumforge::engine
