// A benchmark of the machine that the library runs on.
#pragma once

#include <sumforge/query.hpp>

namespace sumforge {

struct Measurement {
  /// A short name, such as "stream". A name stands for the same work in every release.
  std::string workload;
  std::string description;
  unsigned threads = 1;
  /// The best of the rounds.
  double seconds = 0;
  /// The subsets that were written. For the workloads "limit-...", it is the words.
  std::uint64_t subsets = 0;
};

/// Times the main kernels on 1, 2, 4, ... threads, up to Options::threads, in less than 40 s. Each
/// answer is checked by another method, and a wrong one throws std::logic_error.
SUMFORGE_API std::vector<Measurement> run_benchmark(const Options& options = {});

/// Returns the measurements as JSON, with the version and the processor.
SUMFORGE_API std::string benchmark_json(const std::vector<Measurement>& measurements);

}  // namespace sumforge
