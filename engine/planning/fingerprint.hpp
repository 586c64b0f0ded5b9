// A plan's fingerprint. Shards add up to a whole listing only if theirs are equal.
#pragma once

#include "engine/planning/algorithms.hpp"

namespace sumforge::engine {

/// Returns 16 hexadecimal digits that stand for the problem and for all that decides the order and
/// the jobs of its listing. The number of threads and the instruction set are not among that.
std::string plan_fingerprint(const kernels::Problem& problem, const Algorithm& algorithm,
                             const kernels::Kernel& kernel,
                             std::optional<std::uint64_t> saved_plan);

/// Returns a hash of the problem and of a kernel's decisions. Unlike a fingerprint, it does not
/// depend on the build, so a checkpoint that has it outlasts an upgrade.
std::uint64_t hash_of_decisions(const kernels::Problem& problem, std::string_view decisions);

}  // namespace sumforge::engine
