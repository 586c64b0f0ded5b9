// What the engine finds where it runs.
#pragma once

#include <sumforge/export.h>

#include <cstdint>
#include <string>
#include <vector>

namespace sumforge {

struct Machine {
  /// The defaults for Options::threads and Options::memory.
  unsigned threads = 0;
  std::uint64_t memory = 0;
  /// The instruction set in use, and all that the variable SUMFORGE_SIMD can name, best first.
  std::string simd;
  std::vector<std::string> simd_targets;
  /// What the process may run on.
  unsigned cores = 0;
  unsigned numa_nodes = 0;
  /// The bytes of one data cache of each level, from level 1; zero where unknown.
  std::vector<std::uint64_t> caches;
  /// The name of the processor's model, or "unknown".
  std::string processor = {};
};

SUMFORGE_API Machine machine();

/// Returns the version of the library, such as "1.1.0".
SUMFORGE_API const char* version() noexcept;
/// Returns the short name of the commit that the library was built from, with "-modified" after it
/// if files had been changed. It is empty if the build could not tell.
SUMFORGE_API const char* commit() noexcept;

}  // namespace sumforge
