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

// `HighBytes` is a fixed size that covers the high text, or zero for any size and any width.
template <std::size_t HighBytes>
std::size_t spell_run(char*& out, const Word* masks, std::size_t count, std::size_t words,
                      const LowText& low, const char* high, std::size_t high_size) {
  char* end = out;
  const Word first_word = masks[0];
  std::size_t done = 0;
  for (const Word* mask = masks; done < count; ++done, mask += words) {
    const Word word = mask[0];
    if ((word ^ first_word) >> LowText::bits != 0) break;
    if constexpr (HighBytes == 0) {
      Word difference = 0;
      for (std::size_t i = 1; i < words; ++i) difference |= mask[i] ^ masks[i];
      if (difference != 0) break;
    }
    const auto& first = low.first[word % low.first.size()];
    const auto& second = low.second[(word >> LowText::first_bits) % low.second.size()];
    const auto first_size = static_cast<std::uint8_t>(first.back());
    const auto second_size = static_cast<std::uint8_t>(second.back());
    char* const rest = end + first_size + second_size;
    __builtin_prefetch(end + spell_lookahead, 1);
    copy_bytes<sizeof first>(end, first.data());
    copy_bytes<sizeof second>(end + first_size, second.data());
    if constexpr (HighBytes == 0) {
      for (std::size_t i = 0; i < high_size; i += 64) copy_bytes<64>(rest + i, high + i);
    } else {
      copy_bytes<HighBytes>(rest, high);
    }
    end = rest + high_size;
  }
  out = end;
  return done;
}

inline std::size_t spell(char*& out, const Word* masks, std::size_t count, std::size_t words,
                         const LowText& low, const char* high, std::size_t high_size) {
  auto* run = spell_run<0>;
  if (words == 1 && high_size <= 64) run = high_size <= 32 ? spell_run<32> : spell_run<64>;
  return run(out, masks, count, words, low, high, high_size);
}

}  // namespace sumforge::kernels::HWY_NAMESPACE
