#include "cluster/slurm_task.hpp"

#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <sstream>

namespace sumforge::cli {
namespace {

using Kind = SlurmTask::Kind;

std::string text_of(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

// Steps are numbered from 0. Anything else has a name such as "batch", or a number just below 2^32,
// which some releases print as a negative one.
Kind kind_of_step(std::string_view id) {
  constexpr std::uint32_t first_special = 0xfffffff0;
  std::uint32_t number = first_special;
  std::from_chars(id.begin(), id.end(), number);
  return number < first_special ? Kind::step : Kind::script;
}

// A task's parent calls itself "slurmstepd: [JOB.STEP]".
Kind kind_by_parent(const std::string& process) {
  const std::string status = text_of(process + "/status");
  const std::size_t field = status.find("\nPPid:");
  std::string parent;
  if (field != std::string::npos) std::istringstream(status.substr(field + 6)) >> parent;
  const std::string title = text_of("/proc/" + parent + "/cmdline");
  const std::size_t dot = title.find('.');
  const bool named = title.starts_with("slurmstepd: [") && dot != std::string::npos;
  return named ? kind_of_step(title.substr(dot + 1)) : Kind::unknown;
}

// Where other users' processes are hidden, the control group may tell: ".../job_7/step_batch/...".
Kind kind_by_cgroup() {
  constexpr std::string_view folder = "/step_";
  const std::string groups = text_of("/proc/self/cgroup");
  const std::size_t at = groups.find(folder);
  return at == std::string::npos ? Kind::unknown : kind_of_step(groups.substr(at + folder.size()));
}

}  // namespace

SlurmTask SlurmTask::of_this_process() {
  SlurmTask task;
  if (const char* const id = std::getenv("SLURM_TASK_PID")) {
    const std::string process = std::string("/proc/") + id;
    task.kind = kind_by_parent(process);
    if (task.kind == Kind::unknown) task.kind = kind_by_cgroup();
    task.environment = '\0' + text_of(process + "/environ");
  }
  // A step's number may be inherited, but these say for certain that there is no step.
  for (const char* const name : {"SLURM_STEP_ID", "SLURM_STEPID"}) {
    const char* const id = std::getenv(name);
    if (id != nullptr && kind_of_step(id) == Kind::script) task.kind = Kind::script;
  }
  return task;
}

}  // namespace sumforge::cli
