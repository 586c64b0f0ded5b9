#include "engine/reading/text/text_file.hpp"

#include <array>
#include <cctype>

#include "engine/reading/text/encoding.hpp"
#include "engine/reading/text/other_formats.hpp"
#include "engine/reading/text/unicode.hpp"

namespace sumforge::engine {
namespace {

using namespace std::string_view_literals;

// The blocks of this cursor may end anywhere, even within a character.
TextCursor decoded_blocks(const ByteSource& bytes, const DecoderMaker& make_decoder) {
  return [&bytes, decode = make_decoder ? make_decoder() : BlockDecoder(), offset = std::size_t{0},
          buffer = std::string(), text = std::string()]() mutable -> std::string_view {
    for (text.clear(); text.empty() && offset < bytes.size();) {
      const std::string_view block = bytes.block_at(offset, buffer);
      const bool is_last = offset + block.size() == bytes.size();
      offset += decode ? decode(block, is_last, text) : block.size();
      if (!decode) return block;
    }
    return text;
  };
}

// Finds out whether CR or LF ends a line, outside quotes, before the text's own end. Only if
// neither does can U+0085, U+2028 and U+2029 be the line ends. Otherwise they are part of a cell.
class LineEndSearch {
 public:
  void add(std::string_view block) {
    for (; !found_ && !block.empty(); block.remove_prefix(1)) {
      const char c = block[0];
      found_ = after_line_end_ && static_cast<unsigned char>(c) > ' ';
      // A quote after a letter or a digit, as in 5" disk, opens nothing.
      if (c == '"') in_quotes_ = !in_quotes_ && !after_word_;
      after_word_ = std::isalnum(static_cast<unsigned char>(c)) != 0 && is_ascii(c);
      after_line_end_ |= (c == '\n' || c == '\r') && !in_quotes_;
    }
  }

  bool found_cr_or_lf() const { return found_; }

 private:
  bool in_quotes_ = false;
  bool after_word_ = false;
  bool after_line_end_ = false;
  bool found_ = false;
};

// What a first pass finds out about the decoded text.
struct TextSurvey {
  explicit TextSurvey(const TextCursor& next) {
    LineEndSearch line_ends;
    std::size_t first_zero = SIZE_MAX;
    std::size_t offset = 0;
    for (std::string_view block; !(block = next()).empty(); offset += block.size()) {
      if (offset == 0) refuse_other_formats(block);
      while (offset == 0 && block.substr(first).starts_with("\ufeff")) first += 3;
      if (const std::size_t at = block.find('\0'); at != std::string_view::npos)
        first_zero = std::min(first_zero, offset + at);
      // DOS ends and pads a file with these two.
      if (const std::size_t at = block.find_last_not_of("\x1a\0"sv); at != std::string_view::npos)
        last = offset + at + 1;
      if (first_zero < last)
        reject("this is not a text file, since it has a zero byte in it; save it as CSV");
      line_ends.add(block);
    }
    has_unicode_line_ends = !line_ends.found_cr_or_lf();
  }

  /// The text proper is the bytes [first, last).
  std::size_t first = 0;
  std::size_t last = 0;
  bool has_unicode_line_ends = false;
};

// Joins decoded blocks into blocks of whole lines, and turns each line end into '\n'.
class LineJoiner {
 public:
  LineJoiner(TextCursor decoded, const TextSurvey& survey, ReadingBudget& budget)
      : decoded_(std::move(decoded)), survey_(survey), memory_(budget) {}

  std::string_view next() {
    lines_.erase(0, given_);
    for (given_ = 0; given_ == 0 && !is_at_end_;) {
      const std::size_t before = lines_.size();
      take_block();
      const std::size_t end = std::string_view(lines_).substr(before).rfind('\n');
      if (end != std::string_view::npos) given_ = before + end + 1;
    }
    return std::string_view(lines_).substr(0, given_);
  }

 private:
  void take_block() {
    const std::string_view block = decoded_();
    is_at_end_ = block.empty() || offset_ + block.size() >= survey_.last;
    undecided_ += block.substr(0, survey_.last - offset_).substr(offset_ == 0 ? survey_.first : 0);
    offset_ += block.size();
    // A string that grows is held twice for a moment.
    memory_.cover(2 * (lines_.size() + undecided_.size()), "its longest line");
    append_decided();
    if (is_at_end_ && !lines_.empty() && !lines_.ends_with('\n')) lines_ += '\n';
  }

  // The last two bytes wait for the next block, since they may begin a line end of three.
  void append_decided() {
    constexpr std::array ends{"\r\r\n"sv, "\r\n"sv, "\r"sv, "\xc2\x85"sv, "\u2028"sv, "\u2029"sv};
    const std::size_t waiting = is_at_end_ ? 0 : 2;
    std::string_view rest = undecided_;
    while (rest.size() > waiting) {
      const std::size_t plain =
          survey_.has_unicode_line_ends ? rest.find_first_of("\r\xc2\xe2") : rest.find('\r');
      const std::size_t size = std::min(plain, rest.size() - waiting);
      lines_ += rest.substr(0, size);
      rest.remove_prefix(size);
      if (rest.size() == waiting) break;
      const auto* const end =
          std::ranges::find_if(ends, [&](std::string_view each) { return rest.starts_with(each); });
      lines_ += end == ends.end() ? rest[0] : '\n';
      rest.remove_prefix(end == ends.end() ? 1 : end->size());
    }
    undecided_.erase(0, undecided_.size() - rest.size());
  }

  TextCursor decoded_;
  TextSurvey survey_;
  Reservation memory_;
  std::size_t offset_ = 0;
  bool is_at_end_ = false;
  std::string undecided_;
  /// The first `given_` bytes are the block that was returned last. An unfinished line follows.
  std::string lines_;
  std::size_t given_ = 0;
};

}  // namespace

TextFile open_text(const ByteSource& bytes, const Reading& reading, ReadingBudget& budget,
                   std::vector<std::string>& notices) {
  std::string buffer;
  refuse_other_formats(bytes.block_at(0, buffer));  // before a decoder can fail on a binary file
  const DecoderMaker make_decoder = detect_encoding(bytes, reading, notices);
  const TextSurvey survey(decoded_blocks(bytes, make_decoder));
  const auto start = [&bytes, &budget, make_decoder, survey] {
    auto joiner = std::make_shared<LineJoiner>(decoded_blocks(bytes, make_decoder), survey, budget);
    return [joiner = std::move(joiner)] { return joiner->next(); };
  };
  return {start, static_cast<bool>(make_decoder)};
}

}  // namespace sumforge::engine
