// Simd::add_up: the digest.
// Included by targets.cpp once for each instruction set.

namespace sumforge::kernels::HWY_NAMESPACE {

inline Word add_up(const Word* words, std::size_t count) {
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
  // Not SumOfLanes, which GCC does in signed arithmetic.
  std::array<Word, lanes> parts;
  hn::StoreU(hn::Add(hn::Add(a, b), hn::Add(c, d)), full, parts.data());
  Word sum = 0;
  for (const Word part : parts) sum += part;
  for (; i < count; ++i) sum += words[i];
  return sum;
}

}  // namespace sumforge::kernels::HWY_NAMESPACE
