// The part of a parallel run that more cores would not shorten.
#include <fcntl.h>

#include <sumforge/listing.hpp>

#include "engine/execution/layers/schedule.hpp"
#include "engine/planning/plan.hpp"
#include "engine/writing/file.hpp"
#include "kernels/layers/readout.hpp"
#include "reference.hpp"

namespace sumforge::reference {
namespace {

// Filling the layers is parallel, so it is left out. The jobs are never run.
std::unique_ptr<kernels::Kernel> unfilled_layers(const kernels::Problem& problem,
                                                 engine::Run& run) {
  auto layers = plan_layers(problem, kernels::Generator::sdg, run.memory(), run);
  benchmark::DoNotOptimize(
      engine::Schedule(layers, engine::Topology::of_this_machine(), run.threads()));
  return make_readout(problem, kernels::Generator::sdg, std::move(layers.back()), nullptr,
                      run.simd(), run);
}

}  // namespace

void serial_part(benchmark::State& state, Numbers numbers) {
  const Options options{.algorithm = algorithms().at(static_cast<std::size_t>(numbers[0]))};
  Query query{.n = static_cast<std::uint32_t>(numbers[3]),
              .values = {numbers.begin() + 5, numbers.end()}};
  if (numbers[4] >= 0) query.sum = numbers[4];
  engine::File nowhere("/dev/null", O_WRONLY);
  while (state.KeepRunning()) {
    engine::Run run(options);
    const engine::CheckedQuery family(query);
    const auto kernel = options.algorithm == "sdg"
                            ? unfilled_layers(family.problem, run)
                            : engine::Plan(family, engine::Window(family, run), run).kernel;
    std::uint64_t jobs = 0;
    for (; kernel->next_job(static_cast<std::uint64_t>(numbers[1])); ++jobs) {
      for (std::int64_t i = 0; i < numbers[2]; ++i) nowhere.write("\n");
    }
    state.SetLabel(std::to_string(jobs));
  }
}

}  // namespace sumforge::reference
