// Simd::expand_for: the stream kernel's inner loop.
// Included by targets.cpp once for each instruction set.

namespace sumforge::kernels::HWY_NAMESPACE {

// Tails come from the level 2 cache, which this many bytes ahead is early enough for. More would
// fetch more past the end of a short run.
inline constexpr std::size_t expand_lookahead = 512;

// `high` repeated across a vector. It is read a word at a time because it was just written so.
template <std::size_t Words>
HWY_INLINE auto repeated(const Word* high) {
  if constexpr (Words == 1) {
    return hn::Set(full, high[0]);
  } else if constexpr (Words == 2) {
    return hn::OddEven(hn::Set(full, high[1]), hn::Set(full, high[0]));
  } else {
    alignas(64) std::array<Word, lanes> pattern;
    for (std::size_t i = 0; i < lanes; ++i) pattern[i] = high[i % Words];
    return hn::Load(full, pattern.data());
  }
}

// Word `word` of a tail of this many halves.
template <std::size_t Halves>
HWY_INLINE Word word_of(const Half* tail, std::size_t word) {
  Word value = 0;
  if (2 * word < Halves) std::memcpy(&value, tail + 2 * word, Halves == 1 ? 4 : 8);
  return value;
}

// Returns a function that loads a vector's worth of tails and pads each to a subset's width.
template <std::size_t Words, std::size_t Halves>
HWY_INLINE auto widener() {
  const hn::CappedTag<Half, 2 * lanes> halves;
  if constexpr (lanes == 1) {
    return [](const Half* tails) HWY_ATTR { return hn::Set(full, word_of<Halves>(tails, 0)); };
  } else if constexpr (Halves == 2 * Words) {
    return [=](const Half* tails) HWY_ATTR { return hn::BitCast(full, hn::LoadU(halves, tails)); };
  } else if constexpr (Words == 1) {
    return [](const Half* tails) HWY_ATTR {
      return hn::PromoteTo(full, hn::LoadU(hn::Rebind<Half, decltype(full)>(), tails));
    };
#if HWY_TARGET != HWY_SCALAR  // which has no shuffles
  } else if constexpr (lanes / Words * Halves * sizeof(Half) <= 16) {
    // A load of no more than is needed seldom crosses a cache line.
    const hn::Repartition<std::uint8_t, decltype(full)> bytes;
    alignas(64) static constexpr auto table = [] {
      constexpr std::size_t subset_bytes = Words * sizeof(Word);
      constexpr std::size_t tail_bytes = Halves * sizeof(Half);
      constexpr std::size_t zero = 0x80;
      std::array<std::uint8_t, lanes * sizeof(Word)> sources{};
      for (std::size_t i = 0; i < sources.size(); ++i) {
        const std::size_t byte = i % subset_bytes;
        sources[i] = static_cast<std::uint8_t>(
            byte < tail_bytes ? i / subset_bytes * tail_bytes + byte : zero);
      }
      return sources;
    }();
    const auto sources = hn::Load(bytes, table.data());
    return [=](const Half* tails) HWY_ATTR {
      const auto repeated_tails =
          hn::LoadDup128(bytes, reinterpret_cast<const std::uint8_t*>(tails));
      return hn::BitCast(full, hn::TableLookupBytesOr0(repeated_tails, sources));
    };
  } else {
    const hn::Half<decltype(halves)> needed;
    alignas(64) static constexpr auto table = [] {
      std::array<Half, 4 * lanes> sources_then_kept{};
      for (Half i = 0; i < 2 * lanes; ++i) {
        if (i % (2 * Words) >= Halves) continue;
        sources_then_kept[i] = static_cast<Half>(i / (2 * Words) * Halves + i % (2 * Words));
        sources_then_kept[2 * lanes + i] = ~Half{0};
      }
      return sources_then_kept;
    }();
    const auto sources = hn::SetTableIndices(halves, table.data());
    const auto kept = hn::Load(halves, table.data() + 2 * lanes);
    return [=](const Half* tails) HWY_ATTR {
      const auto spread =
          hn::TableLookupLanes(hn::ZeroExtendVector(halves, hn::LoadU(needed, tails)), sources);
      return hn::BitCast(full, hn::And(spread, kept));
    };
#endif
  }
}

// Writes four vectors of subsets.
template <std::size_t Words, std::size_t Halves, class Vector, class Widener>
HWY_INLINE void expand_four(Word* out, const Half* tails, Vector pattern, const Widener& widened) {
  constexpr std::size_t vector_halves = lanes / Words * Halves;
  for (std::size_t half = 0; half < 4 * vector_halves; half += 64 / sizeof(Half))
    __builtin_prefetch(tails + half + expand_lookahead / sizeof(Half));
  for (std::size_t j = 0; j < 4; ++j)
    hn::StoreU(hn::Xor(pattern, widened(tails + j * vector_halves)), full, out + j * lanes);
}

// Returns how many subsets lie between `out` and the next address that is aligned for a vector.
template <std::size_t Words>
HWY_INLINE std::size_t subsets_to_next_vector(const Word* out) {
  return lanes / Words - reinterpret_cast<std::uintptr_t>(out) / sizeof(Word) % lanes / Words;
}

// Whole subsets fill a vector. The first and the last store overlap their neighbours, so that all
// the others are aligned and none goes past the end.
template <std::size_t Words, std::size_t Halves, class Vector>
HWY_INLINE void expand_exactly(Word* out, const Half* tails, std::size_t count, Vector pattern) {
  constexpr std::size_t step = lanes / Words;
  const auto widened = widener<Words, Halves>();
  const auto store = [&](Word* to, std::size_t i) HWY_ATTR {
    hn::StoreU(hn::Xor(pattern, widened(tails + i * Halves)), full, to + i * Words);
  };
  if (count < step) [[unlikely]] {
    std::array<Word, lanes> few;
    store(few.data(), 0);
    for (std::size_t i = 0; i < lanes; ++i) {
      if (i < count * Words) out[i] = few[i];
    }
    return;
  }
  store(out, 0);
  std::size_t i = subsets_to_next_vector<Words>(out);
  for (; i + 4 * step <= count; i += 4 * step)
    expand_four<Words, Halves>(out + i * Words, tails + i * Halves, pattern, widened);
  // Repeating the last vector costs less than mispredicting how many remain.
  for (std::size_t j = 0; j < 4; ++j) store(out, std::min(i + j * step, count - step));
}

template <std::size_t Words, std::size_t Halves>
void expand_packed(Word* out, const Half* tails, std::size_t count, const Word* high,
                   std::size_t /*words*/) {
  expand_exactly<Words, Halves>(out, tails, count, repeated<Words>(high));
}

// A subset takes several vectors of `Lanes` words, the last of which overlaps. Tails of zero
// `Halves` are as wide as the subsets.
template <std::size_t Lanes, std::size_t Halves>
void expand_strided(Word* out, const Half* tails, std::size_t count, const Word* high,
                    std::size_t words) {
  const hn::CappedTag<Word, Lanes> part;
  constexpr std::size_t step = hn::MaxLanes(part);
  for (; count > 0; --count, out += words, tails += Halves == 0 ? 2 * words : Halves) {
    const auto store = [&](std::size_t i) HWY_ATTR {
      auto vector = hn::LoadU(part, high + i);
      if constexpr (Halves == 0) {
        auto tail = hn::Zero(part);
        hwy::CopyBytes<step * sizeof(Word)>(tails + 2 * i, &tail);
        vector = hn::Xor(vector, tail);
      }
      hn::StoreU(vector, part, out + i);
    };
    for (std::size_t i = 0; i + step < words; i += step) store(i);
    store(words - step);
    if constexpr (Halves != 0) out[0] = high[0] ^ word_of<Halves>(tails, 0);
  }
}

template <std::size_t Halves>
Expand expand_with(std::size_t words) {
  if (words == 1) return expand_packed < 1, Halves == 0 ? 2 : Halves > ;
  if constexpr (lanes >= 2) {
    if (words == 2) return expand_packed < 2, Halves == 0 ? 4 : Halves > ;
  }
  if constexpr (lanes >= 4) {
    if (words == 4) return expand_packed < 4, Halves == 0 ? 8 : Halves > ;
  }
  if (words >= 8) return expand_strided<8, Halves>;
  return words >= 4 ? expand_strided<4, Halves> : expand_strided<2, Halves>;
}

inline Expand expand_for(std::size_t words, std::size_t tail_halves) {
  if (tail_halves == 1) return expand_with<1>(words);
  return tail_halves == 2 ? expand_with<2>(words) : expand_with<0>(words);
}

}  // namespace sumforge::kernels::HWY_NAMESPACE
