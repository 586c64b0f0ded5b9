// A basis in double precision, its Gram-Schmidt directions, and bounds on the coefficients of the
// points in the cube.
//
// The bounds hold however inexact the directions are. Let b be the basis scaled to unit length, so
// that a point is v = sum x[i] b[i], and let d be any vectors, here about the dual basis. Then
//
//   <d[j], v> = x[j] + sum E[j][i] x[i],   with E[j][i] = <d[j], b[i]> - (1 if i = j, else 0),
//
// and in the cube, |<d[j], v>| <= |d[j]|_1. If no row of |E| adds up to more than e < 1, then every
// |x| is at most M = max |d|_1 / (1 - e), and |x[j]| <= |d[j]|_1 + M * (row j of |E|).
#pragma once

#include "kernels/lists/lattice/embedding.hpp"

namespace sumforge::kernels {

using Reals = std::vector<double>;

/// A dot product of doubles, with the rounding of its factors, is off by less than this share of
/// the product of their lengths. That holds for vectors of up to `most_coordinates`: each product
/// and each partial sum is rounded once, and each factor was rounded or cut off once before.
inline constexpr double dot_product_error = 0x1p-43;
inline constexpr std::size_t most_coordinates = 600;
static_assert((most_coordinates + 8) * 0x1p-53 < dot_product_error);

double dot(const Reals& a, const Reals& b);
double one_norm(const Reals& a);
void add_multiple(Reals& to, double factor, const Reals& from);
Reals divided_by(Reals vector, double divisor);
/// Removes the coordinates from `first` on that are zero in all the vectors.
void drop_zero_coordinates(std::vector<Reals>& vectors, std::size_t first);

/// Rounds a number of less than 2^51 to a whole one, without the call that std::round is.
inline double nearest_whole(double value) {
  constexpr double rounder = 0x1.8p52;
  return (value + rounder) - rounder;
}

struct OrthogonalBasis {
  /// Throws std::range_error if the basis has too many coordinates for the bounds, or is too skew
  /// for them, as a reduced one is not.
  OrthogonalBasis(const Embedding& embedding, const Basis& basis);

  /// Without the coordinates that are zero in all of them.
  std::vector<Reals> vectors;
  /// About orthonormal. The first k span about the same space as the first k vectors.
  std::vector<Reals> directions;
  /// For each vector, the greatest size of its coefficient in a point of the cube.
  Reals coefficient_bounds;
};

/// Removes the vectors that no point of the cube uses, such as those that miss an exact sum. They
/// are added to `dropped`, unless that is null.
OrthogonalBasis drop_unused_vectors(const Embedding& embedding, Basis& basis,
                                    Basis* dropped = nullptr);

}  // namespace sumforge::kernels
