// A plan's fingerprint. Shards add up to a whole listing only if theirs are equal.
#pragma once

#include "engine/planning/algorithms.hpp"

namespace sumforge::engine {

/// Returns 16 hexadecimal digits that stand for the problem and for all that decides the order and
/// the jobs of its listing. The number of threads and the instruction set are not among that.
std::string plan_fingerprint(const kernels::Problem& problem, const Algorithm& algorithm,
                             const kernels::Kernel& kernel);

}  // namespace sumforge::engine
