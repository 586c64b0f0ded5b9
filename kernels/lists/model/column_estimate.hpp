// A rough number of the subsets that meet several sums at once.
#pragma once

#include "kernels/lists/model/columns.hpp"

namespace sumforge::kernels {

/// The natural logarithm of the number of subsets of the problem's items that meet `columns`, and
/// its length if it goes by one. The problem's own sums are ignored.
double estimate_log_subsets(const Problem& problem, std::vector<ItemColumn> columns);

}  // namespace sumforge::kernels
