#include "kernels/simd.hpp"

#include <cstring>

// Highway includes this file once for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sumforge::kernels::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<Word, 8> full;
constexpr std::size_t lanes = hn::MaxLanes(full);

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

Expand expand_for(std::size_t words, std::size_t tail_halves) {
  if (tail_halves == 1) return expand_with<1>(words);
  return tail_halves == 2 ? expand_with<2>(words) : expand_with<0>(words);
}

Word add_up(const Word* words, std::size_t count) {
  auto a = hn::Zero(full);
  auto b = a;
  auto c = a;
  auto d = a;
  std::size_t i = 0;
  for (; i + 4 * lanes <= count; i += 4 * lanes) {
    a = hn::Add(a, hn::LoadU(full, words + i));
    b = hn::Add(b, hn::LoadU(full, words + i + lanes));
    c = hn::Add(c, hn::LoadU(full, words + i + 2 * lanes));
    d = hn::Add(d, hn::LoadU(full, words + i + 3 * lanes));
  }
  Word sum = hn::GetLane(hn::SumOfLanes(full, hn::Add(hn::Add(a, b), hn::Add(c, d))));
  for (; i < count; ++i) sum += words[i];
  return sum;
}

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

std::size_t spell(char*& out, const Word* masks, std::size_t count, std::size_t words,
                  const LowText& low, const char* high, std::size_t high_size) {
  auto* run = spell_run<0>;
  if (words == 1 && high_size <= 64) run = high_size <= 32 ? spell_run<32> : spell_run<64>;
  return run(out, masks, count, words, low, high, high_size);
}

Simd describe() { return {hwy::TargetName(HWY_TARGET), expand_for, add_up, spell}; }

}  // namespace sumforge::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sumforge::kernels {

HWY_EXPORT(describe);

std::vector<Simd> simd_targets() {
  if (std::size(HWY_DISPATCH_TABLE(describe)) == 1) return {HWY_STATIC_DISPATCH(describe)()};
  // Asking the processor traps to the hypervisor on virtual machines, so ask once.
  static const std::vector<std::int64_t> supported = hwy::SupportedAndGeneratedTargets();
  std::vector<Simd> targets;
  for (const std::int64_t target : supported) {
    // A choice of our own leaves alone the one that Highway keeps for the whole process.
    hwy::ChosenTarget chosen;
    chosen.Update(target);
    targets.push_back(HWY_DISPATCH_TABLE(describe)[chosen.GetIndex()]());
  }
  return targets;
}

}  // namespace sumforge::kernels
#endif
