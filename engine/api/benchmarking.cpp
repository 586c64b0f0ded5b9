#include <fmt/format.h>

#include <sumforge/benchmark.hpp>
#include <sumforge/machine.hpp>

#include <cmath>

#include "engine/benchmark/workloads.hpp"
#include "engine/runtime/run.hpp"
#include "engine/writing/labels.hpp"

namespace sumforge {

using namespace engine;

namespace {

// Another round begins only if it would end within this time.
constexpr double benchmark_seconds = 25;
constexpr std::size_t most_benchmark_rounds = 3;

// One workload on one number of threads.
struct TimedCase {
  const Workload& workload;
  unsigned threads;
  Answer expected;
  double seconds = HUGE_VAL;
};

// The calls within the benchmark stop when the benchmark's own run has to.
Options options_within(Run& run, unsigned threads) {
  return {.threads = threads,
          .memory = run.options().memory,
          .on_progress = [&run](const Progress&) { run.poll(); }};
}

std::vector<TimedCase> cases_of(const std::vector<Workload>& all, Run& run) {
  std::vector<TimedCase> cases;
  for (const Workload& workload : all) {
    const Answer expected = workload.expect(options_within(run, run.threads()));
    const unsigned most = workload.is_parallel ? run.threads() : 1;
    for (unsigned threads = 1; threads < most; threads *= 2)
      cases.push_back({workload, threads, expected});
    cases.push_back({workload, most, expected});
  }
  return cases;
}

void time_once(TimedCase& timed, Run& run) {
  run.poll();
  const double start = run.seconds();
  const std::function<Answer()> answer = timed.workload.run(options_within(run, timed.threads));
  timed.seconds = std::min(timed.seconds, run.seconds() - start);
  if (answer() != timed.expected) {
    throw std::logic_error(
        fmt::format("the benchmark's workload '{}' gave a wrong answer on {} threads",
                    timed.workload.name, timed.threads));
  }
}

}  // namespace

// The cases take turns, so that a slow spell of the machine falls on all alike. Every other round
// goes backwards, since the first case of a workload may have to wait for fresh pages.
std::vector<Measurement> run_benchmark(const Options& options) {
  Run run(options);
  run.stats().algorithm = "bench";
  const std::vector<Workload> all = workloads();
  std::vector<TimedCase> cases = cases_of(all, run);
  for (std::size_t round = 0; round < most_benchmark_rounds; ++round) {
    const double start = run.seconds();
    for (std::size_t i = 0; i < cases.size(); ++i) {
      time_once(cases[round % 2 == 0 ? i : cases.size() - 1 - i], run);
      run.add_share(1 / static_cast<double>(most_benchmark_rounds * cases.size()));
    }
    if (2 * run.seconds() - start > benchmark_seconds) break;
  }
  std::vector<Measurement> measurements;
  measurements.reserve(cases.size());
  for (const auto& [workload, threads, expected, seconds] : cases)
    measurements.push_back(
        {workload.name, workload.description, threads, seconds, expected.subsets});
  return measurements;
}

std::string benchmark_json(const std::vector<Measurement>& measurements) {
  const Machine found = machine();
  std::string json = fmt::format(
      R"({{"version":"{}","commit":"{}","processor":{},"cores":{},"simd":"{}","measurements":[)",
      version(), commit(), json_string(found.processor), found.cores, found.simd);
  for (const char* separator = "\n"; const Measurement& each : measurements) {
    json += fmt::format(
        R"({}{{"workload":{},"description":{},"threads":{},"seconds":{:.6f},"subsets":{}}})",
        std::exchange(separator, ",\n"), json_string(each.workload), json_string(each.description),
        each.threads, each.seconds, each.subsets);
  }
  return json + "\n]}\n";
}

}  // namespace sumforge
