// Simd::expand_for: the stream kernel's inner loop.
// Included by targets.cpp once for each instruction set.

namespace sumforge::kernels::HWY_NAMESPACE {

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
  } else {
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
      const auto spread = hn::TableLookupLanes(hn::LoadU(halves, tails), sources);
      return hn::BitCast(full, hn::And(spread, kept));
    };
  }
}

// Whole subsets fill a vector. The first and the last store overlap their neighbours, so that all
// the others are aligned and none goes past the end.
template <std::size_t Words, std::size_t Halves>
void expand_packed(Word* out, const Half* tails, std::size_t count, const Word* high,
                   std::size_t /*words*/) {
  constexpr std::size_t step = lanes / Words;
  if (count < step) {
    for (std::size_t i = 0; i < count * Words; ++i) {
      out[i] = high[i % Words] | word_of<Halves>(tails + i / Words * Halves, i % Words);
    }
    return;
  }
  const auto pattern = repeated<Words>(high);
  const auto widened = widener<Words, Halves>();
  const auto store = [&](std::size_t i) HWY_ATTR {
    hn::StoreU(hn::Or(pattern, widened(tails + i * Halves)), full, out + i * Words);
  };
  store(0);
  std::size_t i = step - reinterpret_cast<std::uintptr_t>(out) / sizeof(Word) % lanes / Words;
  for (; i + 4 * step <= count; i += 4 * step) {
    for (std::size_t j = 0; j < 4; ++j) store(i + j * step);
  }
  // Repeating the last vector costs less than mispredicting how many remain.
  for (std::size_t j = 0; j < 4; ++j) store(std::min(i + j * step, count - step));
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
        vector = hn::Or(vector, tail);
      }
      hn::StoreU(vector, part, out + i);
    };
    for (std::size_t i = 0; i + step < words; i += step) store(i);
    store(words - step);
    if constexpr (Halves != 0) out[0] = high[0] | word_of<Halves>(tails, 0);
  }
}

template <std::size_t Halves>
Expand expand_with(std::size_t words) {
  if (words == 1) return expand_packed < 1, Halves == 0 ? 2 : Halves > ;
  if constexpr (lanes >= 2) {
    if (words == 2) return expand_packed < 2, Halves == 0 ? 4 : Halves > ;
  }
  if constexpr (lanes >= 8) {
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
