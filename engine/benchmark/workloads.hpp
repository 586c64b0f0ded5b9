// The work that `sumforge bench` times. Users compare saved runs, so a workload that changes needs
// a new name.
#pragma once

#include <sumforge/query.hpp>

namespace sumforge::engine {

struct Answer {
  std::uint64_t subsets = 0;
  /// This is the digest, or for text the number of bytes, or for a count its lowest word.
  std::uint64_t check = 0;

  bool operator==(const Answer&) const = default;
};

struct Workload {
  std::string name;
  std::string description;
  /// Does the work that is timed, and returns a function that works out its answer.
  std::function<std::function<Answer()>(Options)> run;
  /// Returns the right answer, by a method that `run` does not use.
  std::function<Answer(Options)> expect;
  bool is_parallel = true;
};

std::vector<Workload> workloads();

}  // namespace sumforge::engine
