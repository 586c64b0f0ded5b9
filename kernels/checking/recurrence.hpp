// A family's fingerprint, without listing it.
//
// Give each position a weight. The fingerprint is the sum over the subsets of their weights'
// product, which is what the counting recurrence gives when an item's 1 + q^w becomes
// 1 + weight * q^w. Cost: groups * lengths * sums, for each length.
#pragma once

#include <span>

#include "kernels/checking/residue.hpp"
#include "kernels/problem.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// `weights` go by bit. None is zero, tied items have the same, and within a field each is the
/// square of the one before.
Residue fingerprint(const Problem& problem, std::span<const Residue> weights,
                    Supervisor& supervisor);

Cost fingerprint_cost(const Problem& problem, Supervisor& supervisor);

}  // namespace sumforge::kernels
