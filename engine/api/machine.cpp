#include <sumforge/machine.hpp>

#include <fstream>

#include "engine/runtime/resources.hpp"
#include "engine/runtime/topology.hpp"

namespace sumforge {
namespace {

std::string processor_name() {
  std::ifstream lines("/proc/cpuinfo");
  for (std::string line; std::getline(lines, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  return "unknown";
}

}  // namespace

Machine machine() {
  Machine found;
  found.threads = engine::default_threads();
  found.memory = static_cast<std::uint64_t>(engine::memory_budget(0, found.threads));
  found.simd = engine::chosen_simd().name;
  for (const kernels::Simd& target : kernels::simd_targets())
    found.simd_targets.emplace_back(target.name);
  const engine::Topology topology = engine::Topology::of_this_machine();
  found.cores = topology.cores();
  found.numa_nodes = static_cast<unsigned>(topology.nodes().size());
  found.caches = {topology.cache(1), topology.cache(2), topology.cache(3)};
  found.processor = processor_name();
  return found;
}

const char* version() noexcept { return SUMFORGE_VERSION; }

}  // namespace sumforge
