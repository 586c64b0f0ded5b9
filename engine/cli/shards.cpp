#include "shards.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "syntax.hpp"

namespace sumforge::cli {
namespace {

bool is_set(const char* name) { return std::getenv(name) != nullptr; }

std::uint64_t variable(const char* name) {
  const char* const text = std::getenv(name);
  if (text == nullptr) bad_usage(fmt::format("{} is not set", name));
  std::uint64_t value = 0;
  blame(name, [&] { value = parse_whole(text, 0, UINT32_MAX); });
  return value;
}

Shard checked(Shard shard) {
  if (shard.index < shard.count) return shard;
  bad_usage(fmt::format("there is no shard {} of {}; they count from 0", shard.index, shard.count));
}

// MPI comes first, since under Slurm its daemons are tasks of a step too.
std::optional<Shard> place_among_processes() {
  if (is_set("OMPI_COMM_WORLD_RANK"))
    return checked({variable("OMPI_COMM_WORLD_RANK"), variable("OMPI_COMM_WORLD_SIZE")});
  if (is_set("PMI_RANK")) return checked({variable("PMI_RANK"), variable("PMI_SIZE")});
  if (is_set("SLURM_STEP_NUM_TASKS"))
    return checked({variable("SLURM_PROCID"), variable("SLURM_STEP_NUM_TASKS")});
  // A batch script also has SLURM_PROCID and SLURM_NTASKS, but runs only once.
  if (is_set("SLURM_PROCID") && is_set("SLURM_NTASKS") &&
      (is_set("SLURM_STEP_ID") || is_set("SLURM_STEPID"))) {
    return checked({variable("SLURM_PROCID"), variable("SLURM_NTASKS")});
  }
  return std::nullopt;
}

std::optional<Shard> place_in_array() {
  if (!is_set("SLURM_ARRAY_TASK_ID")) return std::nullopt;
  const std::uint64_t count = variable("SLURM_ARRAY_TASK_COUNT");
  const std::uint64_t least = variable("SLURM_ARRAY_TASK_MIN");
  const std::uint64_t offset = variable("SLURM_ARRAY_TASK_ID") - least;
  const std::uint64_t step =
      is_set("SLURM_ARRAY_TASK_STEP") ? variable("SLURM_ARRAY_TASK_STEP") : 1;
  const bool even = step > 0 && offset % step == 0 &&
                    (!is_set("SLURM_ARRAY_TASK_MAX") ||
                     (variable("SLURM_ARRAY_TASK_MAX") - least) / step + 1 == count);
  if (!even) bad_usage("the job array's indices are not evenly spaced; give I/N");
  return checked({offset / step, count});
}

}  // namespace

Shard parse_shard(std::string_view text) {
  if (text != "auto") {
    const std::size_t slash = text.find('/');
    if (slash == std::string_view::npos)
      bad_usage(fmt::format("'{}' is neither I/N nor auto", text));
    return checked({parse_whole(text.substr(0, slash)), parse_whole(text.substr(slash + 1))});
  }
  const std::optional<Shard> process = place_among_processes();
  const std::optional<Shard> task = place_in_array();
  if (!process && !task) {
    bad_usage(
        "auto needs Open MPI, MPICH, srun or a Slurm job array, and this process was started by "
        "none; give I/N");
  }
  const Shard inner = process.value_or(Shard{});
  const Shard outer = task.value_or(Shard{});
  return {outer.index * inner.count + inner.index, outer.count * inner.count};
}

std::string name_for_shard(std::string name, Shard shard) {
  const std::string index =
      fmt::format("{:0{}}", shard.index, std::to_string(shard.count - 1).size());
  for (std::size_t at = 0; (at = name.find(shard_placeholder)) != std::string::npos;) {
    name.replace(at, shard_placeholder.size(), index);
  }
  return name;
}

}  // namespace sumforge::cli
