// A small linear program in doubles: a few rows and many variables, all of them with two bounds.
//
// This is the dual simplex method with long steps. Since every variable has two bounds, any basis
// can be made dual feasible, so there is no first phase. Its answers are only hints, which
// relaxation.hpp checks in whole numbers. A library such as COIN-OR Clp would take longer to load,
// with its BLAS and LAPACK, than many a search takes.
#pragma once

#include <vector>

#include "kernels/interval.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

struct LinearProgram {
  /// rows[j][i] is what a unit of variable i adds to row j. The entries are at most about 1.
  std::vector<std::vector<double>> rows;
  std::vector<Interval<double>> row_bounds;
  /// Variable i lies between zero and most[i].
  std::vector<double> most;
};

/// Maximises `sign` times the row `objective` under the bounds of the other rows, and returns a
/// multiplier y[j] for each row. For the best y, the greatest value of the sum of y[j] * (row j
/// less its bound) over the variables' box is as small as it can be. That value is negative if the
/// program is infeasible. Otherwise y[objective] is `sign`.
std::vector<double> row_multipliers(const LinearProgram& program, std::size_t objective,
                                    double sign, Supervisor& supervisor);

}  // namespace sumforge::kernels
