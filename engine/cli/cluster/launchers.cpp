#include "cluster/launchers.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>

#include "cluster/shards.hpp"
#include "cluster/slurm_task.hpp"
#include "options/syntax.hpp"

namespace sumforge::cli {
namespace {

bool is_set(const char* name) { return std::getenv(name) != nullptr; }

// Reads the environment, and keeps a list of what it has used.
class Variables {
 public:
  std::uint64_t operator[](const char* name) {
    const char* const text = std::getenv(name);
    if (text == nullptr) bad_usage(fmt::format("{} is not set", name));
    std::uint64_t value = 0;
    blame(name, [&] { value = parse_whole(text, 0, UINT32_MAX); });
    used_ += fmt::format("{}{}={}", used_.empty() ? "" : " ", name, value);
    return value;
  }
  const std::string& used() const { return used_; }

 private:
  std::string used_;
};

[[noreturn]] void refuse_doubtful(const Variables& variables, std::string_view why) {
  bad_usage(fmt::format("{} {}; give I/N", variables.used(), why));
}

std::optional<Shard> place_in_step(const SlurmTask& task, Variables& variables) {
  if (task.kind == SlurmTask::Kind::script) return std::nullopt;
  // A batch script also has SLURM_PROCID and SLURM_NTASKS, but runs only once.
  const bool counted = is_set("SLURM_STEP_NUM_TASKS");
  if (!counted && !(is_set("SLURM_PROCID") && is_set("SLURM_NTASKS") &&
                    (is_set("SLURM_STEP_ID") || is_set("SLURM_STEPID"))))
    return std::nullopt;
  return checked(
      {variables["SLURM_PROCID"], variables[counted ? "SLURM_STEP_NUM_TASKS" : "SLURM_NTASKS"]});
}

std::optional<Shard> place_under_mpi(const SlurmTask& task, Variables& variables) {
  for (const auto& [rank, size] :
       {std::pair{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"}, {"PMI_RANK", "PMI_SIZE"}}) {
    if (!is_set(rank)) continue;
    const Shard place = checked({variables[rank], variables[size]});
    if (!task.started_with(rank)) return place;
    // No mpirun within the task set it. srun may have, but then the two agree.
    Variables unused;
    const Shard step = place_in_step(task, unused).value_or(Shard{});
    if (step.index == place.index && step.count == place.count) return place;
    refuse_doubtful(variables, "were set before this Slurm job began, and so may be another job's");
  }
  return std::nullopt;
}

// MPI comes first, since under Slurm its daemons are tasks of a step too.
std::optional<Shard> place_among_processes(Variables& variables) {
  const SlurmTask task = SlurmTask::of_this_process();
  if (const std::optional<Shard> place = place_under_mpi(task, variables)) return place;
  const std::optional<Shard> place = place_in_step(task, variables);
  // A script and a shell are always task 0.
  if (!place || place->index > 0 || place->count == 1) return place;
  if (task.kind == SlurmTask::Kind::unknown && is_set("SLURM_ARRAY_TASK_ID"))
    refuse_doubtful(variables, "may be those of the srun from which this job array was submitted");
  if (is_set("SLURM_PTY_PORT") && (isatty(STDIN_FILENO) != 0 || isatty(STDERR_FILENO) != 0))
    refuse_doubtful(variables,
                    "are those of an interactive shell, whose other tasks do not run this");
  return place;
}

std::optional<Shard> place_in_array(Variables& variables) {
  if (!is_set("SLURM_ARRAY_TASK_ID")) return std::nullopt;
  const std::uint64_t id = variables["SLURM_ARRAY_TASK_ID"];
  const std::uint64_t count = variables["SLURM_ARRAY_TASK_COUNT"];
  const std::uint64_t least = variables["SLURM_ARRAY_TASK_MIN"];
  const std::uint64_t step =
      is_set("SLURM_ARRAY_TASK_STEP") ? variables["SLURM_ARRAY_TASK_STEP"] : 1;
  const bool even = step > 0 && (id - least) % step == 0 &&
                    (!is_set("SLURM_ARRAY_TASK_MAX") ||
                     (variables["SLURM_ARRAY_TASK_MAX"] - least) / step + 1 == count);
  if (!even) bad_usage("the job array's indices are not evenly spaced; give I/N");
  return checked({(id - least) / step, count});
}

}  // namespace

LaunchedShard shard_from_launcher() {
  Variables variables;
  const std::optional<Shard> process = place_among_processes(variables);
  const std::optional<Shard> task = place_in_array(variables);
  if (!process && !task) {
    bad_usage(
        "auto needs Open MPI, MPICH, srun or a Slurm job array, and this process was started by "
        "none; give I/N");
  }
  const Shard inner = process.value_or(Shard{});
  const Shard outer = task.value_or(Shard{});
  return {{outer.index * inner.count + inner.index, outer.count * inner.count}, variables.used()};
}

}  // namespace sumforge::cli
