// The processors and the memory that this process may really use.
#pragma once

#include "kernels/simd.hpp"

namespace sumforge::engine {

/// The affinity mask, within the cgroup's quota and as far as threads can be started.
unsigned default_threads();

/// What is free on the machine and in the cgroup.
double free_memory();
/// What the tables of a run on so many threads may take, if `asked` bytes were asked for. Zero asks
/// for a share that leaves room for the host and the page cache.
double memory_budget(std::uint64_t asked, unsigned threads);

/// The best instruction set, or the one that SUMFORGE_SIMD names.
kernels::Simd chosen_simd();

}  // namespace sumforge::engine
