// About how many nodes a lattice's tree has, by the Gaussian heuristic: on each level, the volume
// that passes the test over the volume that a lattice point has to itself.
#pragma once

#include <vector>

namespace sumforge::kernels {

class TreeSize {
 public:
  /// `heights` are the lengths of the Gram-Schmidt vectors.
  TreeSize(const std::vector<double>& heights, std::size_t coordinates);

  /// Under a node of that level, whose components' squares add up to `square`.
  double below(std::size_t level, double square) const;
  /// Of a point and its mirror image, the walk visits one.
  double all() const { return below(squared_radii_.size(), 0) / 2; }

 private:
  /// By level: those of a ball that is as large as what passes.
  std::vector<double> squared_radii_;
  /// The logarithms of the product of the first so many heights, and of the unit ball's volume in
  /// so many dimensions.
  std::vector<double> log_heights_{0};
  std::vector<double> log_balls_;
};

}  // namespace sumforge::kernels
