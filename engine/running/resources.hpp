// The processors and the memory that this process may really use.
#pragma once

#include <filesystem>
#include <vector>

#include "kernels/simd.hpp"

namespace sumforge::engine {

/// What the process's control groups, version 1 or 2, allow; infinite where they say nothing.
/// `root` stands for "/".
double cgroup_processors(const std::filesystem::path& root = "/");
double cgroup_memory(const std::filesystem::path& root = "/");

/// The affinity mask, within the cgroup's quota.
unsigned default_threads();

/// What is free on the machine and in the cgroup.
double free_memory();
/// A share of that which leaves room for the host and the page cache.
double default_memory();

/// The best instruction set, or the one that SUMFORGE_SIMD names.
kernels::Simd chosen_simd();

}  // namespace sumforge::engine
