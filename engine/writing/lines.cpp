#include "engine/writing/lines.hpp"

#include <bit>
#include <charconv>
#include <optional>

namespace sumforge::engine {

using kernels::LowText;
using kernels::MaskView;
using kernels::TextSlot;
using kernels::Word;

namespace {

std::size_t sum_of_positions(MaskView mask) {
  std::size_t sum = 0;
  kernels::for_each_bit(mask, [&](std::size_t bit) { sum += bit + 1; });
  return sum;
}

// Such as "260,17,". There is room for any two numbers of 64 bits.
class TotalsText {
 public:
  TotalsText(std::size_t sum, std::size_t length) {
    char* end = text_.data();
    for (const std::size_t number : {sum, length}) {
      end = std::to_chars(end, &text_.back(), number).ptr;
      *end++ = ',';
    }
    size_ = static_cast<std::size_t>(end - text_.data());
  }

  std::string_view view() const { return {text_.data(), size_}; }

 private:
  std::array<char, 48> text_{};
  std::size_t size_;
};

template <class Totals>
void fill_totals(Totals& totals, std::size_t first_bit) {
  for (Word bits = 0; bits < totals.size(); ++bits) {
    const Word mask = bits << first_bit;
    totals[bits] = static_cast<std::uint16_t>(sum_of_positions({&mask, 1}) * LowText::per_sum +
                                              std::popcount(mask));
  }
}

}  // namespace

struct Lines::Tables {
  /// Every label with its separator, end to end and padded; label i starts at starts[i].
  std::string text;
  std::vector<std::size_t> starts{0};
  /// Missing if the lowest labels, or the totals, are too long for slots.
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
    fill_totals(low.first_totals, 0);
    fill_totals(low.second_totals, LowText::first_bits);
    if (!tables->fill(low.first, style.open, 0) ||
        !tables->fill(low.second, "", LowText::first_bits)) {
      tables->low.reset();
    }
  }
  if (style.totals) {
    const std::size_t n = labels.size();
    if (TotalsText(n * (n + 1) / 2, n).view().size() >= sizeof(TextSlot<16>)) tables->low.reset();
    totals_.resize(n + LowText::bits + 1);
    sums_in_totals_.resize(totals_.size(), SIZE_MAX);
  }
  high_ = tables->text;
  tables_ = std::move(tables);
}

char* Lines::spell(char* out, MaskView mask, unsigned first) const {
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

// A listing keeps to one sum for long, so most are there already.
const TextSlot<16>* Lines::totals_for(MaskView mask) {
  const std::size_t sum = sum_of_positions(mask);
  const std::size_t least =
      kernels::length_of(mask) - std::popcount(mask[0] % (1U << LowText::bits));
  for (std::size_t length = least; length <= least + LowText::bits; ++length) {
    if (std::exchange(sums_in_totals_[length], sum) == sum) continue;
    TextSlot<16>& slot = totals_[length];
    slot.back() =
        static_cast<char>(TotalsText(sum, length).view().copy(slot.data(), slot.size() - 1));
  }
  return &totals_[least];
}

std::size_t Lines::write_run(MaskView first, std::size_t count, std::size_t high_size,
                             Buffer& bytes) {
  // More lines at once save calls, and ask for more room than they may use.
  constexpr std::size_t lines_at_once = 512;
  std::size_t longest = high_size + sizeof(LowText::first[0]) + sizeof(LowText::second[0]);
  kernels::LineParts parts{&*tables_->low, high_.data(), high_size};
  if (style_.totals) {
    parts.starts = totals_for(first);
    longest += sizeof *parts.starts;
  }
  count = std::min(count, lines_at_once);
  char* const start = bytes.room(count * longest + kernels::spell_slack);
  char* end = start;
  const std::size_t written = simd_.spell(end, first.data(), count, first.size(), parts);
  bytes.keep(static_cast<std::size_t>(end - start));
  return written;
}

void Lines::write_one(MaskView mask, Buffer& bytes) const {
  if (style_.totals)
    bytes.append(TotalsText(sum_of_positions(mask), kernels::length_of(mask)).view());
  char* const start = bytes.room(tables_->text.size());
  const char* const end = spell(std::copy(style_.open.begin(), style_.open.end(), start), mask, 0);
  bytes.keep(static_cast<std::size_t>(end - start));
}

void Lines::operator()(const Block& block, Chunk& chunk) {
  const std::size_t count = block.size();
  for (std::size_t done = 0; done < count;) {
    const MaskView mask = block[done].words();
    const auto high_size = static_cast<std::size_t>(
        tables_->low ? spell(high_.data(), mask, LowText::bits) - high_.data() : 0);
    if (high_size > style_.close.size()) {
      done += write_run(mask, count - done, high_size, chunk.bytes);
    } else {
      write_one(mask, chunk.bytes);
      ++done;
    }
  }
}

}  // namespace sumforge::engine
