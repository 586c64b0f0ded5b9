// Simd::cross_for: the product kernel's inner loop.
// Included by targets.cpp once for each instruction set.

namespace sumforge::kernels::HWY_NAMESPACE {

// Masks fall on vectors in the same way again after a period. A tile is whole periods: enough that
// a load from a row is rare beside the stores, and few enough to stay in registers.
template <std::size_t Words>
struct TileShape {
  static constexpr std::size_t least_vectors = 8;
  static constexpr std::size_t period = Words / std::gcd(Words, lanes);
  static constexpr std::size_t vectors =
      period * std::bit_ceil((least_vectors + period - 1) / period);
  /// A mask is broadcast where it can be, and otherwise read from a row that repeats it.
  static constexpr bool is_broadcast = Words <= std::min<std::size_t>(2, lanes);
  static constexpr std::size_t row_words =
      is_broadcast ? Words : Words + lanes - std::gcd(Words, lanes);
};

// A vector of output takes one OR and one store.
template <std::size_t Words>
void cross(Word* out, const Word* tile, const Word* rows, std::size_t row_count) {
  using Shape = TileShape<Words>;
  std::array<decltype(hn::Zero(full)), Shape::vectors> held;
  std::array<decltype(hn::Zero(full)), Shape::period> row;
#pragma GCC unroll 16  // or else the tile goes through the stack
  for (std::size_t i = 0; i < held.size(); ++i) held[i] = hn::LoadU(full, tile + i * lanes);
  for (; row_count > 0; --row_count, rows += Shape::row_words, out += held.size() * lanes) {
    if constexpr (Shape::is_broadcast) {
      row[0] = Words == 1 ? hn::Set(full, rows[0]) : hn::LoadDup128(full, rows);
    } else {
      for (std::size_t i = 0; i < row.size(); ++i)
        row[i] = hn::LoadU(full, rows + i * lanes % Words);
    }
#pragma GCC unroll 16
    for (std::size_t i = 0; i < held.size(); ++i)
      hn::StoreU(hn::Or(row[i % row.size()], held[i]), full, out + i * lanes);
  }
}

template <std::size_t Words = cache_line_words>
Cross cross_for(std::size_t words) {
  if constexpr (Words == 0) {
    return {};
  } else {
    if (words != Words) return cross_for<Words - 1>(words);
    return {TileShape<Words>::vectors * lanes / Words, TileShape<Words>::row_words, cross<Words>};
  }
}

}  // namespace sumforge::kernels::HWY_NAMESPACE
