// The paper's sum distribution SD, for any items: the product of their (1 + q^weight). A group of c
// copies is one factor, (1 - q^((c+1) weight)) / (1 - q^weight).
//
// Only the half below the mirror is kept, only the terms that can still reach the sums asked for
// are updated, and coefficients widen as they grow. Cost: items * terms * limbs. Where the weights
// are nearly all of 1..n and the sums are small, a recurrence needs only the square root of the
// terms in place of the items. That holds both where each is used once and where none has a limit.
#pragma once

#include "kernels/counting/row.hpp"
#include "kernels/problem.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

class SumTable {
 public:
  /// How much of the table is wanted.
  enum class Extent {
    sums,        ///< the problem's sums
    to_the_end,  ///< and all from them to the nearer end, as remove() and ED need
  };

  SumTable(const Problem& problem, Extent extent, Supervisor& supervisor,
           Arithmetic arithmetic = {});
  static Cost cost(const Problem& problem, Arithmetic arithmetic = {});
  static std::size_t limbs(const Problem& problem);

  Row row() const { return {&totals_, lattice_}; }

  /// Divides out a whole group.
  void remove(Sum weight, Length copies = 1);
  /// Keeps only what is needed for sums within `terms` terms of an end.
  void truncate(std::size_t terms) { totals_.truncate(terms); }

 private:
  struct Shape;
  SumTable(const Shape& shape, Extent extent, Supervisor& supervisor);

  void multiply_factors(const Shape& shape, Sum lowest, Supervisor& supervisor);
  void add_up_lengths(const Shape& shape, Supervisor& supervisor);
  void count_partitions(const Shape& shape, Supervisor& supervisor);

  Lattice lattice_;
  Series totals_;
};

}  // namespace sumforge::kernels
