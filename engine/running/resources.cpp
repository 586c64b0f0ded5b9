#include "engine/running/resources.hpp"

#include <sched.h>
#include <strings.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <optional>
#include <thread>

#include "engine/errors.hpp"

namespace sumforge::engine {
namespace {

namespace fs = std::filesystem;

// The folders of the process's groups for a controller and of their ancestors, whose limits bind
// too.
std::vector<fs::path> cgroup_folders(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  std::ifstream groups(root / "proc/self/cgroup");
  std::string id;
  std::string controllers;
  std::string group;
  while (std::getline(groups, id, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, group)) {
    fs::path folder = root / "sys/fs/cgroup";
    if (!controllers.empty()) {
      if ((',' + controllers + ',').find(',' + controller + ',') == std::string::npos) continue;
      folder /= controller;
    }
    folders.push_back(folder);
    for (const fs::path& name : fs::path(group).relative_path()) folders.push_back(folder /= name);
  }
  return folders;
}

// A limit file holds a number, or "max" or -1 for none.
double limit_in(const fs::path& file) {
  double limit = 0;
  return std::ifstream(file) >> limit && limit > 0 ? limit : HUGE_VAL;
}

// The number after `key` in a file of such lines.
std::optional<double> field_in(const fs::path& file, std::string_view key) {
  std::ifstream lines(file);
  for (std::string word; lines >> word;) {
    if (double value = 0; word == key && lines >> value) return value;
  }
  return std::nullopt;
}

}  // namespace

double cgroup_processors(const fs::path& root) {
  double processors = HUGE_VAL;
  for (const fs::path& folder : cgroup_folders(root, "cpu")) {
    double quota = 0;
    double period = 0;
    const bool read = std::ifstream(folder / "cpu.max") >> quota >> period ||
                      (std::ifstream(folder / "cpu.cfs_quota_us") >> quota &&
                       std::ifstream(folder / "cpu.cfs_period_us") >> period);
    if (read && quota > 0 && period > 0) processors = std::min(processors, quota / period);
  }
  return processors;
}

double cgroup_memory(const fs::path& root) {
  constexpr double no_limit = 1e18;  // version 1 says so with a number near 2^63
  double memory = HUGE_VAL;
  for (const fs::path& folder : cgroup_folders(root, "memory")) {
    const double limit =
        std::min({limit_in(folder / "memory.max"), limit_in(folder / "memory.high"),
                  limit_in(folder / "memory.limit_in_bytes")});
    if (limit > no_limit) continue;
    // The page cache gives way; what processes hold does not.
    const fs::path usage = folder / "memory.stat";
    const double held = field_in(usage, "anon").value_or(field_in(usage, "total_rss").value_or(0));
    memory = std::min(memory, std::max(limit - held, 0.0));
  }
  return memory;
}

unsigned default_threads() {
  std::array<cpu_set_t, 8> mask{};
  const unsigned allowed = sched_getaffinity(0, sizeof mask, mask.data()) == 0
                               ? static_cast<unsigned>(CPU_COUNT_S(sizeof mask, mask.data()))
                               : std::thread::hardware_concurrency();
  return static_cast<unsigned>(
      std::max(1.0, std::min<double>(allowed, std::ceil(cgroup_processors()))));
}

double free_memory() {
  const auto physical = static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  const double available = field_in("/proc/meminfo", "MemAvailable:").value_or(physical / 1024);
  return std::min(available * 1024, cgroup_memory());
}

double default_memory() { return std::floor(free_memory() * 0.6); }

kernels::Simd chosen_simd() {
  const std::vector<kernels::Simd> targets = kernels::simd_targets();
  const char* const wanted = std::getenv("SUMFORGE_SIMD");
  if (wanted == nullptr || *wanted == '\0') return targets.front();
  std::string names;
  for (const kernels::Simd& target : targets) {
    if (strcasecmp(target.name, wanted) == 0) return target;
    names.append(" ").append(target.name);
  }
  reject("SUMFORGE_SIMD is '{}', but this machine has only{}", wanted, names);
}

}  // namespace sumforge::engine
