// Simd::spell: lines of text.
// Included by targets.cpp once for each instruction set.

namespace sumforge::kernels::HWY_NAMESPACE {

// The output seldom starts out in the nearest cache, and overlapping stores that miss it soon fill
// the store buffer. Nearer does not cover a miss to memory; further is evicted again.
inline constexpr std::size_t spell_lookahead = 2048;

template <std::size_t Bytes>
HWY_INLINE void copy_bytes(char* to, const char* from) {
  const hn::CappedTag<std::uint8_t, Bytes> bytes;
  if constexpr (hn::MaxLanes(bytes) == 1) {
    std::memcpy(to, from, Bytes);
  } else {
    for (std::size_t i = 0; i < Bytes; i += hn::MaxLanes(bytes)) {
      hn::StoreU(hn::LoadU(bytes, reinterpret_cast<const std::uint8_t*>(from + i)), bytes,
                 reinterpret_cast<std::uint8_t*>(to + i));
    }
  }
}

// The slots end to end. Their sizes are read before anything is stored, so that the place of the
// next line never waits for this one's stores.
template <std::size_t... Bytes>
HWY_INLINE char* append_slots(char* to, const TextSlot<Bytes>&... slots) {
  const std::array<std::size_t, sizeof...(Bytes)> sizes{static_cast<std::uint8_t>(slots.back())...};
  std::size_t done = 0;
  const std::size_t* size = sizes.data();
  ((copy_bytes<Bytes>(to + done, slots.data()), done += *size++), ...);
  return to + done;
}

// `HighBytes` is a fixed size that covers the high text, and `Words` the masks' width. Either may
// be zero for any.
template <std::size_t HighBytes, std::size_t Words, bool WithTotals>
std::size_t spell_run(char*& out, const Word* masks, std::size_t count, std::size_t any_words,
                      const LineParts& parts) {
  const std::size_t words = Words == 0 ? any_words : Words;
  const auto [low, high, high_size, starts] = parts;
  const auto first_piece = [](Word word) { return word % (1U << LowText::first_bits); };
  const auto second_piece = [](Word word) {
    return word % (1U << LowText::bits) >> LowText::first_bits;
  };
  const auto totals_of = [&, low = low](Word word) -> unsigned {
    return low->first_totals[first_piece(word)] + low->second_totals[second_piece(word)];
  };
  const Word first_word = masks[0];
  const Word last_word = masks[words - 1];
  const unsigned least_totals = totals_of(first_word) / LowText::per_sum * LowText::per_sum;

  // A copy that no store can change, and so can stay in a register.
  std::array<char, std::max<std::size_t>(HighBytes, 1)> held_high;
  if constexpr (HighBytes != 0) copy_bytes<HighBytes>(held_high.data(), high);

  char* end = out;
  std::size_t done = 0;
  for (const Word* mask = masks; done < count; ++done, mask += words) {
    const Word word = mask[0];
    Word difference = (word ^ first_word) >> LowText::bits;
    if constexpr (Words != 1) difference |= mask[words - 1] ^ last_word;
    for (std::size_t i = 1; i + 1 < words; ++i) difference |= mask[i] ^ masks[i];
    if (difference != 0) break;
    const auto& first = low->first[first_piece(word)];
    const auto& second = low->second[second_piece(word)];
    __builtin_prefetch(end + spell_lookahead, 1);
    if constexpr (WithTotals) {
      const unsigned length = totals_of(word) - least_totals;
      if (length >= LowText::per_sum) break;  // another sum
      end = append_slots(end, starts[length], first, second);
    } else {
      end = append_slots(end, first, second);
    }
    if constexpr (HighBytes == 0) {
      for (std::size_t i = 0; i < high_size; i += 64) copy_bytes<64>(end + i, high + i);
    } else {
      copy_bytes<HighBytes>(end, held_high.data());
    }
    end += high_size;
  }
  out = end;
  return done;
}

template <std::size_t Words, bool WithTotals>
auto spell_run_for(std::size_t high_size) {
  if (high_size <= 16) return spell_run<16, Words, WithTotals>;
  if (high_size <= 32) return spell_run<32, Words, WithTotals>;
  return high_size <= 64 ? spell_run<64, Words, WithTotals> : spell_run<0, Words, WithTotals>;
}

template <bool WithTotals>
auto spell_run_for(std::size_t words, std::size_t high_size) {
  if (words == 1) return spell_run_for<1, WithTotals>(high_size);
  return words == 2 ? spell_run_for<2, WithTotals>(high_size)
                    : spell_run_for<0, WithTotals>(high_size);
}

inline std::size_t spell(char*& out, const Word* masks, std::size_t count, std::size_t words,
                         const LineParts& parts) {
  auto* const run = parts.starts == nullptr ? spell_run_for<false>(words, parts.high_size)
                                            : spell_run_for<true>(words, parts.high_size);
  return run(out, masks, count, words, parts);
}

}  // namespace sumforge::kernels::HWY_NAMESPACE
