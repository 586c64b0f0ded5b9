// A reduced problem as the points of a lattice in the cube [-1, 1]^N.
//
// A lattice point is a number x of uses for each group and a number t of targets. Its coordinates:
//
//   for a group with u copies     (2x - ut) / u
//   for the target                t
//   for a sum from lo to hi       (2 * sum - (lo + hi)t) / (hi - lo)
//   for an exact sum              (sum - lo * t) times a large number
//
// A length is one more exact sum. The subsets are just the points in the cube that have t = 1.
#pragma once

#include <gmpxx.h>

#include "kernels/lists/model/columns.hpp"
#include "kernels/lists/model/reduced_problem.hpp"

namespace sumforge::kernels {

/// The uses of each group, and then t.
using LatticePoint = std::vector<mpz_class>;
using Basis = std::vector<LatticePoint>;

class Embedding {
 public:
  /// It refers to the problem's items.
  explicit Embedding(const ReducedProblem& reduced);

  const std::vector<ItemGroup>& groups() const { return groups_; }
  /// Their weights are by group.
  const std::vector<ItemColumn>& columns() const { return columns_; }

  /// One use of each group, and one target.
  Basis unit_basis() const;
  std::vector<mpq_class> coordinates(const LatticePoint& point) const;
  std::vector<double> rounded_coordinates(const LatticePoint& point) const;
  /// Returns the uses and the t of the point that has about these coordinates.
  std::vector<Length> uses_at(std::span<const double> coordinates) const;

  /// Whether these uses, with t = 1, are a subset that has all the sums.
  bool is_solution(std::span<const Length> uses) const;

 private:
  std::vector<ItemGroup> groups_;
  std::vector<ItemColumn> columns_;
};

}  // namespace sumforge::kernels
