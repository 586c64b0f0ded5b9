// The ways to share a node's sum and length between its low items and its high ones.
#pragma once

#include "kernels/consecutive/stream/ground.hpp"

namespace sumforge::kernels {

/// A ground set without its lowest items.
struct HighItems {
  /// How many those are.
  std::uint32_t low;
  GroundSet ground;
};

/// Those within the extreme sums of both sides, by the low side's length and then its sum. Each of
/// the node's subsets belongs to exactly one.
class Splits {
 public:
  Splits(const GroundSet& ground, const HighItems& high, const Node& node)
      : ground_(&ground), high_(&high), node_(node) {
    const std::uint32_t high_items = node.items - high.low;
    lengths_ = {node.length - std::min(node.length, high_items), std::min(node.length, high.low)};
    sums_ = low_sums(lengths_.lo);
    advance(0);
  }

  bool done() const { return lengths_.empty(); }
  Node low() const {
    return {static_cast<std::uint32_t>(sums_.lo), static_cast<std::uint32_t>(lengths_.lo),
            high_->low};
  }
  Node high() const {
    return {node_.sum - low().sum, node_.length - low().length, node_.items - high_->low};
  }

  std::int64_t left() const {
    std::int64_t splits = done() ? 0 : sums_.size();
    for (Length length = lengths_.lo + 1; length <= lengths_.hi; ++length)
      splits += low_sums(length).size();
    return splits;
  }

  void advance(std::int64_t splits) {
    while (!done() && splits >= sums_.size()) {
      splits -= sums_.size();
      if (++lengths_.lo <= lengths_.hi) sums_ = low_sums(lengths_.lo);
    }
    sums_.lo += splits;
  }

 private:
  Interval<std::int64_t> low_sums(Length length) const {
    const auto low_length = static_cast<std::uint32_t>(length);
    return ground_->extremes(high_->low, low_length) &
           high_->ground.extremes(node_.items - high_->low, node_.length - low_length)
               .mirrored(node_.sum);
  }

  const GroundSet* ground_;
  const HighItems* high_;
  Node node_;
  /// The low side's lengths that are left, and the sums that are left for the first of them.
  Lengths lengths_;
  Interval<std::int64_t> sums_;
};

}  // namespace sumforge::kernels
