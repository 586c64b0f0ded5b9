#include "kernels/lists/model/remainders.hpp"

#include <boost/dynamic_bitset.hpp>

namespace sumforge::kernels {
namespace {

std::size_t remainder_of(Sum sum) {
  constexpr Sum modulus = Remainders::modulus;
  const Sum rest = sum % modulus;
  return static_cast<std::size_t>(rest < 0 ? rest + modulus : rest);
}

}  // namespace

Remainders::Remainders(std::span<const Item> items) : items_for_(modulus, INT32_MAX) {
  items_for_[0] = 0;
  boost::dynamic_bitset<Word> reached(modulus, 1);
  for (std::size_t index = 0; index < items.size() && !reached.all(); ++index) {
    boost::dynamic_bitset<Word> added = reached;
    for_each_bundle(items[index].copies, [&](Length uses) {
      const std::size_t shift = remainder_of(uses * items[index].weight);
      added |= added << shift | added >> (modulus - shift);
    });
    added -= reached;
    reached |= added;
    std::array<Word, words_for(modulus)> words{};
    to_block_range(added, words.begin());
    for_each_bit(
        words, [&](std::size_t rest) { items_for_[rest] = static_cast<std::int32_t>(index + 1); });
  }
}

bool Remainders::may_reach(Sums sums, Length items, Sum most_sums) const {
  if (sums.size() > most_sums) return true;
  const std::size_t first = remainder_of(sums.lo);
  for (std::size_t i = 0; i < static_cast<std::size_t>(sums.size()); ++i) {
    if (items_for_[(first + i) % modulus] <= items) return true;
  }
  return false;
}

}  // namespace sumforge::kernels
