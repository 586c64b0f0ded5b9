#include "engine/writing/lines.hpp"

#include <bit>
#include <optional>

namespace sumforge::engine {

using kernels::LowText;
using kernels::Word;

struct Lines::Tables {
  /// Every label with its separator, end to end and padded; label i starts at starts[i].
  std::string text;
  std::vector<std::size_t> starts{0};
  /// Missing if the lowest labels are too long for its slots.
  std::optional<LowText> low;

  template <class Slots>
  bool fill(Slots& slots, std::string_view lead, std::size_t first_bit) const {
    for (Word bits = 0; bits < slots.size(); ++bits) {
      std::string piece(lead);
      kernels::for_each_bit({&bits, 1}, [&](std::size_t bit) {
        const std::size_t i = first_bit + bit;
        piece.append(text, starts[i], starts[i + 1] - starts[i]);
      });
      if (piece.size() >= slots[bits].size()) return false;
      piece.copy(slots[bits].data(), piece.size());
      slots[bits].back() = static_cast<char>(piece.size());
    }
    return true;
  }
};

Lines::Lines(const std::vector<std::string>& labels, Style style, const kernels::Simd& simd)
    : style_(style), simd_(simd) {
  auto tables = std::make_shared<Tables>();
  for (const std::string& label : labels) {
    tables->text.append(label).push_back(style.separator);
    tables->starts.push_back(tables->text.size());
  }
  tables->text.append(style.open.size() + style.close.size() + 2 * kernels::spell_slack, '\0');
  if (labels.size() > LowText::bits) {
    LowText& low = tables->low.emplace();
    if (!tables->fill(low.first, style.open, 0) ||
        !tables->fill(low.second, "", LowText::first_bits)) {
      tables->low.reset();
    }
  }
  high_ = tables->text;
  tables_ = std::move(tables);
}

char* Lines::spell(char* out, kernels::MaskView mask, unsigned first) const {
  constexpr std::size_t piece = 16;
  const char* const start = out;
  const char* const text = tables_->text.data();
  const std::size_t* starts = tables_->starts.data();
  Word wanted = ~Word{0} << first;
  for (const Word word : mask) {
    for (Word rest = word & wanted; rest != 0; rest &= rest - 1) {
      const std::size_t* const label = starts + std::countr_zero(rest);
      const std::size_t size = label[1] - label[0];
      const char* const from = text + label[0];
      std::memcpy(out, from, piece);
      if (size > piece) std::memcpy(out, from, size);
      out += size;
    }
    wanted = ~Word{0};
    starts += std::min<std::size_t>(kernels::word_bits, &tables_->starts.back() - starts);
  }
  if (out != start) --out;  // the last separator
  for (const char c : style_.close) *out++ = c;
  return out;
}

void Lines::operator()(const Block& block, Chunk& chunk) {
  const std::size_t words = block.words_per_subset;
  const std::size_t count = block.size();
  // More lines at once save calls, and ask for more room than they may use.
  constexpr std::size_t lines_at_once = 512;
  constexpr std::size_t low_bytes = sizeof(LowText::first[0]) + sizeof(LowText::second[0]);
  const std::size_t longest = tables_->text.size();
  for (std::size_t done = 0; done < count;) {
    const kernels::MaskView mask = block[done].words();
    const auto high_size = static_cast<std::size_t>(
        tables_->low ? spell(high_.data(), mask, LowText::bits) - high_.data() : 0);
    char* start = nullptr;
    char* end = nullptr;
    if (high_size > style_.close.size()) {
      const std::size_t most = std::min<std::size_t>(count - done, lines_at_once);
      start = end = chunk.bytes.room(most * (high_size + low_bytes) + kernels::spell_slack);
      done += simd_.spell(end, mask.data(), most, words, *tables_->low, high_.data(), high_size);
    } else {
      start = chunk.bytes.room(longest);
      end = spell(std::copy(style_.open.begin(), style_.open.end(), start), mask, 0);
      ++done;
    }
    chunk.bytes.keep(static_cast<std::size_t>(end - start));
  }
}

}  // namespace sumforge::engine
