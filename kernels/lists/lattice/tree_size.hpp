// About how many nodes a lattice's tree has, by the Gaussian heuristic: on each level, the volume
// that passes the test over the volume that a lattice point has to itself.
#pragma once

#include <vector>

namespace sumforge::kernels {

/// A node of the walk takes this many steps.
inline constexpr double lattice_node_steps = 30;

class TreeSize {
 public:
  /// `heights` are the lengths of the Gram-Schmidt vectors, without the target's, whose
  /// square is given apart.
  TreeSize(const std::vector<double>& heights, std::size_t coordinates, double target_square);

  /// Under a node of that level, whose components' squares add up to `square`.
  double below(std::size_t level, double square) const;
  double all() const { return below(squared_radii_.size(), target_square_); }

 private:
  double target_square_;
  /// By level: those of a ball that is as large as what passes.
  std::vector<double> squared_radii_;
  /// The logarithms of the product of the first so many heights, and of the unit ball's volume in
  /// so many dimensions.
  std::vector<double> log_heights_{0};
  std::vector<double> log_balls_;
};

}  // namespace sumforge::kernels
