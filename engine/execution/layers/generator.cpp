#include "engine/execution/layers/generator.hpp"

#include "engine/execution/layers/graph.hpp"
#include "kernels/layers/readout.hpp"

namespace sumforge::engine {

std::unique_ptr<kernels::Kernel> generate_layers(const kernels::Problem& problem,
                                                 kernels::Generator generator, double wanted,
                                                 Run& run) {
  constexpr std::size_t small_layer = 1 << 20;
  // The rest of the budget is for the output's buffers. Layers far larger than a limited listing
  // would be wasted.
  const double useful = 16e6 + 16 * wanted * static_cast<double>(problem.words());
  std::vector<kernels::Layer> layers =
      kernels::plan_layers(problem, generator, std::min(run.memory() * 15 / 16, useful), run);

  const bool small = std::all_of(layers.begin(), layers.end(), [](const kernels::Layer& layer) {
    return layer.bytes() <= small_layer;
  });
  const Topology topology = small ? Topology() : Topology::of_this_machine();
  const Schedule schedule(layers, topology, run.threads());
  auto masks = build_layers(layers, schedule, topology,
                            std::make_shared<MappedPool>(schedule, topology), run);
  return kernels::make_readout(problem, generator, std::move(layers.back()), std::move(masks),
                               run.simd(), run);
}

}  // namespace sumforge::engine
