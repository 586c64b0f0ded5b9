// Which remainders the sums of a list's first items can have. Often all but a few amounts are
// round, and then this rules out most branches.
#pragma once

#include "kernels/problem.hpp"

namespace sumforge::kernels {

class Remainders {
 public:
  /// In cents, this notices amounts that are multiples of up to 100.00. A larger table is slower to
  /// fill.
  static constexpr std::size_t modulus = 10000;
  /// A wider range than this nearly always holds a remainder that is reached.
  static constexpr Sum usual_sums_tried = 100;

  /// Their weights may have any sign and order.
  explicit Remainders(std::span<const Item> items);

  /// False only if no subset of the first `items` has one of the sums. More than `most_sums` pass
  /// untried.
  bool may_reach(Sums sums, Length items, Sum most_sums = usual_sums_tried) const;

 private:
  /// The fewest items that reach each remainder.
  std::vector<std::int32_t> items_for_;
};

}  // namespace sumforge::kernels
