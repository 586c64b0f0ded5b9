// A quick test that spares `k-sum` most of its lookups.
//
// A lookup is for a top item and a tuple of lighter items with some sum. It nearly always fails,
// because no tuple has that sum or because each that has it holds an item as heavy as the top. So
// for each slot of the table's directory, the filter keeps the lightest top that any of the slot's
// tuples can follow. That is two bytes a slot, which stay in a nearer cache than the table, and
// testing a row of tops takes no branch.
#pragma once

#include <array>

#include "kernels/lists/tables/sum_index.hpp"
#include "kernels/lists/tree/k_sum.hpp"

namespace sumforge::kernels {

/// A tuple is some items by index, heaviest first.
using Tuple = std::array<std::uint16_t, longest_tuple>;

class TupleFilter {
 public:
  /// So many tops are tested at once. More would hide more of the lookups' latency.
  static constexpr std::size_t batch_size = 256;
  using Batch = std::array<std::uint16_t, batch_size>;

  /// The tuples in `index` have `length` items. It need not be built yet.
  TupleFilter(const ReducedProblem& reduced, const SumIndex<Tuple>& index, Length length);

  /// These steps follow those of the index.
  BuildSteps build_steps(std::size_t parts, Supervisor& supervisor);

  /// Tests the highest of `tops`, and takes them out of that range. Puts those that a tuple may
  /// complete to one of `sums` into `passed`, heaviest first, and returns how many they are. An
  /// item that is tied to the next never passes.
  std::size_t test(Sums sums, Lengths& tops, Batch& passed) const;

 private:
  template <class Key>
  std::size_t test(const std::vector<Key>& weights, Sums sums, std::size_t first, std::size_t last,
                   Batch& passed) const;

  const SumIndex<Tuple>& index_;
  Length length_;
  /// The items that are not tied, and for each index the number of them that lie below it.
  std::vector<std::uint16_t> untied_;
  std::vector<std::uint32_t> untied_below_{0};
  /// The weights of the untied items are in the first of these if every sum fits 64 bits.
  std::vector<std::int64_t> narrow_weights_;
  std::vector<Sum> wide_weights_;
  /// This has one more slot than the directory, for the sums beyond it.
  TableArray<std::uint16_t> lightest_top_;
};

}  // namespace sumforge::kernels
