// Simd::add_residues: the one operation of counting by residues.
// Included by targets.cpp once for each instruction set.

namespace sumforge::kernels::HWY_NAMESPACE {

// The modulus is taken off, or not put on, and the top bit tells whether that went below zero.
template <bool Subtracts, class Tag>
HWY_INLINE void add_residues_at(Tag tag, Word* to, const Word* from, Word modulus) {
  const auto m = hn::Set(tag, modulus);
  const auto a = hn::LoadU(tag, to);
  const auto b = hn::LoadU(tag, from);
  const auto high = Subtracts ? hn::Add(hn::Sub(a, b), m) : hn::Add(a, b);
  const auto low = Subtracts ? hn::Sub(a, b) : hn::Sub(high, m);
  if constexpr (hn::MaxLanes(tag) == 1 || hn::MaxLanes(tag) == 8) {  // these have an unsigned Min
    hn::StoreU(hn::Min(low, high), tag, to);
  } else {
    const hn::RebindToSigned<Tag> with_sign;
    const auto negative = hn::Lt(hn::BitCast(with_sign, low), hn::Zero(with_sign));
    hn::StoreU(hn::IfThenElse(hn::RebindMask(tag, negative), high, low), tag, to);
  }
}

template <bool Subtracts>
void add_or_subtract_residues(const ResidueSum& sum) {
  const hn::CappedTag<Word, 1> one;
  const auto [to, from, count, modulus, subtracts, downwards] = sum;
  // The words from `first` to `last` are whole, aligned vectors.
  const std::size_t first =
      std::min(count, -(reinterpret_cast<std::uintptr_t>(to) / sizeof(Word)) % lanes);
  std::size_t last = first + (count - first) / lanes * lanes;
  if (downwards) {
    for (std::size_t i = count; i-- > last;)
      add_residues_at<Subtracts>(one, to + i, from + i, modulus);
#pragma GCC unroll 4
    for (std::size_t i = last; i > first; i -= lanes)
      add_residues_at<Subtracts>(full, to + i - lanes, from + i - lanes, modulus);
    for (std::size_t i = first; i-- > 0;)
      add_residues_at<Subtracts>(one, to + i, from + i, modulus);
    return;
  }
  // A vector cannot read what it has yet to write.
  if (std::less<>()(from, to) && std::less<>()(to, from + std::min(count, lanes))) last = first;
  for (std::size_t i = 0; i < first; ++i)
    add_residues_at<Subtracts>(one, to + i, from + i, modulus);
#pragma GCC unroll 4
  for (std::size_t i = first; i < last; i += lanes)
    add_residues_at<Subtracts>(full, to + i, from + i, modulus);
  for (std::size_t i = last; i < count; ++i)
    add_residues_at<Subtracts>(one, to + i, from + i, modulus);
}

inline void add_residues(const ResidueSum& sum) {
  sum.subtracts ? add_or_subtract_residues<true>(sum) : add_or_subtract_residues<false>(sum);
}

}  // namespace sumforge::kernels::HWY_NAMESPACE
