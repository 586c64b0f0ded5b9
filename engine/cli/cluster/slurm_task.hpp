// The process that Slurm started, of which this one is a descendant or the same.
#pragma once

#include <string>

namespace sumforge::cli {

struct SlurmTask {
  enum class Kind {
    unknown,  ///< also outside Slurm
    script,   ///< a batch script or the shell of an allocation, which runs once
    step,     ///< one of the tasks of an srun
  };

  static SlurmTask of_this_process();

  bool started_with(const std::string& variable) const {
    return environment.find('\0' + variable + '=') != std::string::npos;
  }

  Kind kind = Kind::unknown;
  /// As it was when the task began, each entry after a zero byte. Empty if that cannot be read.
  std::string environment = {};
};

}  // namespace sumforge::cli
