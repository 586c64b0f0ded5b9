// What the process's control groups, version 1 or 2, allow; infinite where they say nothing.
#pragma once

#include <filesystem>

namespace sumforge::engine {

// `root` stands for "/".

double cgroup_processors(const std::filesystem::path& root = "/");
/// The bytes that are left.
double cgroup_memory(const std::filesystem::path& root = "/");
/// How many more threads may be started.
double cgroup_threads(const std::filesystem::path& root = "/");

}  // namespace sumforge::engine
