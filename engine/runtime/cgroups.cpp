#include "engine/runtime/cgroups.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "engine/runtime/system_files.hpp"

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
    // The page cache gives way. What processes hold does not, nor do the files of a tmpfs.
    const auto usage = [&](std::string_view version_1, std::string_view version_2) {
      const fs::path file = folder / "memory.stat";
      const std::optional<double> bytes = field_in(file, version_1);
      return bytes ? *bytes : field_in(file, version_2).value_or(0);
    };
    const double held = usage("total_rss", "anon") + usage("total_shmem", "shmem");
    memory = std::min(memory, std::max(limit - held, 0.0));
  }
  return memory;
}

double cgroup_threads(const fs::path& root) {
  double threads = HUGE_VAL;
  for (const fs::path& folder : cgroup_folders(root, "pids")) {
    const double limit = limit_in(folder / "pids.max");
    if (std::isinf(limit)) continue;
    double running = 0;
    std::ifstream(folder / "pids.current") >> running;
    threads = std::min(threads, std::max(limit - running, 0.0));
  }
  return threads;
}

}  // namespace sumforge::engine
