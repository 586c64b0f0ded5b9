// A rough picture of a node's subsets, got without counting them. It steers the product kernel, and
// an error in it can only cost time.
//
// Each item is taken to be chosen independently, with odds e^(a * weight + b), where a and b make
// the expected sum and length the node's. That is the choice with the most entropy, and the count
// follows from it by the saddle-point method. Cost: a few passes over the items.
#pragma once

#include <vector>

#include "kernels/consecutive/stream/ground.hpp"

namespace sumforge::kernels {

class Outline {
 public:
  /// Unless `by_length`, the node's length is ignored.
  Outline(const GroundSet& ground, const Node& node, bool by_length);

  double subsets() const { return subsets_; }
  double mean_length() const { return mean_length_; }

  /// How much of the entropy is in the lowest `items`.
  double share_below(std::uint32_t items) const;
  /// The fewest of the lowest items that have half of it.
  std::uint32_t middle() const;

 private:
  double subsets_ = 0;
  double mean_length_ = 0;
  /// Of the lowest i items.
  std::vector<double> entropy_{0};
};

}  // namespace sumforge::kernels
