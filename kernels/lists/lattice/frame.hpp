// A reduced basis as the walk takes it, in single precision, with the margins that keep it
// complete.
//
// Let q[k] be the directions, v = sum x[j] b[j] a point of the cube, and z[k] = <q[k], v>. The walk
// computes z'[k] = sum over j >= k of x[j] <b[j], q[k]>, and at level k the projection
// w = sum over j >= k of z'[j] q[j]. It keeps a node if
//
//   |z'|^2 <= |w|_1 + margin[k].
//
// Every point of the cube passes at every level:
//
// 1. <w, v> <= |w|_1 for any w at all, by Hölder's inequality, since no coordinate of v exceeds 1.
// 2. |z'[k] - z[k]| is at most the sum of the terms left out (j < k), of the errors in
//    <b[j], q[k]>, and of a rounding for each product and partial sum. With the bounds on |x[j]|
//    from orthogonal.hpp, that is a number delta[k]. Let D be the length of delta from k up.
// 3. |z|^2 <= N (1 + eta), where eta bounds how far the directions are from orthonormal, by
//    Gershgorin's theorem. So |z'| <= Z = sqrt(N (1 + eta)) + D.
// 4. <w, v> = sum z'[j] z[j] >= |z'|^2 - Z D, apart from the rounding of w.
// 5. That rounding, and those of the two sides of the test, are each at most a rounding for every
//    term, times the sum of the terms' sizes, which Z bounds too.
//
// The margin is the sum of 4 and 5. Nothing depends on the order of a sum, or on whether a product
// is fused with it, so it holds for every instruction set.
//
// If a node fails, so does every point whose z'[k] is further from zero on the same side: step 4
// only gains if z[k] grows. That is why the walk may stop at the first failure on either side.
//
// The walk has to know which side a node is on. With h = <b[k], q[k]>, z'[k] is o + x[k] h for a
// number o that the parent fixes, so the sides meet at the centre c = -o / h. The walk finds c in
// floats, with two roundings. It takes floor(c) - 1 and all below it for one side, and floor(c) + 2
// and all above it for the other, and always tests the two between. Only a parent that leads to a
// point of the cube matters, and there |c| <= |x[k]| + Z / h, which Frame requires to be at most
// 2^21. So c is off by little more than 1/4, and those two nodes are about 3/4 or more from the
// true centre. Rounding x[k] h moves z'[k] by about h / 8 at most, which cannot change its sign.
// Rounding also never reverses the order of two numbers, so z'[k] never falls as x[k] grows.
#pragma once

#include "kernels/lists/lattice/orthogonal.hpp"
#include "kernels/simd.hpp"

namespace sumforge::kernels {

/// Returns delta[level] of step 2 above.
double error_along(const OrthogonalBasis& basis, std::size_t level);

class Frame {
 public:
  Frame() = default;
  /// Throws std::range_error if a coefficient could be too large for a float.
  explicit Frame(const OrthogonalBasis& basis);

  /// The number of vectors, and the level of the root.
  std::size_t rank() const { return levels_.size() - 1; }
  std::size_t coordinates() const { return coordinates_; }
  /// Returns one level of the search tree. The root's level is all zero.
  const LatticeLevel& level(std::size_t index) const { return levels_[index]; }

 private:
  std::size_t coordinates_ = 0;
  std::vector<LatticeLevel> levels_;
};

}  // namespace sumforge::kernels
