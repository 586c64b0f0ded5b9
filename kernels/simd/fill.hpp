// Simd::fill: plain vector stores, the limit that the kernels are measured against.
// Included by targets.cpp once for each instruction set.

namespace sumforge::kernels::HWY_NAMESPACE {

inline void fill(Word* out, std::size_t count, Word value) {
  const auto vector = hn::Set(full, value);
  Word* const end = out + count;
  for (std::size_t fours = count / (4 * lanes); fours > 0; --fours, out += 4 * lanes) {
    for (std::size_t i = 0; i < 4; ++i) hn::StoreU(vector, full, out + i * lanes);
  }
  std::fill(out, end, value);
}

}  // namespace sumforge::kernels::HWY_NAMESPACE
