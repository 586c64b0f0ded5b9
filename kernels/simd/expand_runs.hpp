// Simd::expand_runs_for: the stream kernel's inner loop over a ready list of runs.
// Included by targets.cpp once for each instruction set, after expand.hpp.

namespace sumforge::kernels::HWY_NAMESPACE {

// While one run is written, this many bytes of the next one's tails are fetched.
inline constexpr std::size_t run_lookahead = 256;

// Returns a run's head, repeated for each subset of a vector.
template <std::size_t Words>
HWY_INLINE auto repeated_head(const RunHead& head) {
  if constexpr (Words == 1) {
    return hn::Set(full, head[0]);
  } else if constexpr (Words == 2) {
    return hn::LoadDup128(full, head.data());
  } else {
    constexpr std::array<Word, Words> first_two{~Word{0}, ~Word{0}};
    return hn::And(hn::LoadDup128(full, head.data()), repeated<Words>(first_two.data()));
  }
}

// Writes `count` subsets where `room` are still to be written. If more subsets follow, the last
// four vectors may pass the run's end, and the next run overwrites them.
template <std::size_t Words, std::size_t Halves, class Vector>
HWY_INLINE void expand_run(Word* out, const Half* tails, std::size_t count, std::size_t room,
                           Vector pattern) {
  constexpr std::size_t step = lanes / Words;
  if (count + 4 * step > room) return expand_exactly<Words, Halves>(out, tails, count, pattern);
  const auto widened = widener<Words, Halves>();
  hn::StoreU(hn::Xor(pattern, widened(tails)), full, out);
  for (std::size_t i = subsets_to_next_vector<Words>(out); i < count; i += 4 * step)
    expand_four<Words, Halves>(out + i * Words, tails + i * Halves, pattern, widened);
}

template <std::size_t Words>
const TailRun* expand_runs(Word* out, const TailRun* run, std::size_t first, std::size_t room,
                           const Word* high) {
  const auto shared = repeated<Words>(high);
  for (std::size_t skipped = first - run->first;; skipped = 0, ++run) {
    const std::size_t rest = run->count - skipped;
    const std::size_t count = std::min(rest, room);
    const Half* const tails = run->tails + skipped * run->halves;
    const auto pattern = hn::Xor(shared, repeated_head<Words>(run->head));
    if (rest < room) {
      for (std::size_t byte = 0; byte < run_lookahead; byte += 64)
        __builtin_prefetch(run[1].tails + byte / sizeof(Half));
    }
    if (run->halves == 1) {
      expand_run<Words, 1>(out, tails, count, room, pattern);
    } else if (Words == 1 || run->halves == 2) {
      expand_run<Words, 2>(out, tails, count, room, pattern);
    } else {
      expand_run<Words, 2 * Words>(out, tails, count, room, pattern);
    }
    if (rest >= room) return rest == room ? run + 1 : run;
    out += count * Words;
    room -= count;
  }
}

template <std::size_t Words = std::min<std::size_t>(lanes, 4)>
ExpandRuns expand_runs_for(std::size_t words) {
  if constexpr (Words == 0) {
    return nullptr;
  } else {
    return words == Words ? expand_runs<Words> : expand_runs_for<Words / 2>(words);
  }
}

}  // namespace sumforge::kernels::HWY_NAMESPACE
