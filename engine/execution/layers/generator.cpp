#include "engine/execution/layers/generator.hpp"

#include "engine/execution/layers/graph.hpp"
#include "engine/execution/layers/layer_store.hpp"
#include "engine/runtime/node_lease.hpp"
#include "kernels/consecutive/layers/readout.hpp"

namespace sumforge::engine {
namespace {

using kernels::Layer;

// The rest of the budget is for the output's buffers.
constexpr double layers_share_of_memory = 15.0 / 16;

// Layers far larger than a limited listing would be wasted. They may take this much, and as much as
// two masks for each subset that is wanted.
constexpr double always_useful_bytes = 16e6;
// A subset that is skipped counts as this share of one that is wanted.
constexpr double skipped_share = 1.0 / 1024;

// The level 2 cache, where hwloc is not asked. A layer needs this much for each further thread.
constexpr std::size_t usual_cache_bytes = 1 << 20;

}  // namespace

std::unique_ptr<kernels::Kernel> generate_layers(const kernels::Problem& problem,
                                                 kernels::Generator generator,
                                                 const kernels::Ranks& ranks, Run& run,
                                                 const AroundTask& around) {
  const auto mask_bytes = static_cast<double>(problem.words() * sizeof(kernels::Word));
  const double wanted = static_cast<double>(ranks.count) + skipped_share * ranks.first.get_d();
  double memory = std::min(run.memory() * layers_share_of_memory,
                           always_useful_bytes + 2 * wanted * mask_bytes);
  std::vector<Layer> layers = kernels::plan_layers(problem, generator, memory, run);
  std::size_t largest = 0;
  for (const Layer& layer : layers) {
    memory -= static_cast<double>(layer.shape_bytes());
    largest = std::max(largest, layer.bytes());
  }

  const auto threads =
      static_cast<unsigned>(std::min<std::size_t>(run.threads(), 1 + largest / usual_cache_bytes));
  const Topology topology =
      threads == 1 || Topology::has_one_node() ? Topology() : Topology::of_this_machine();
  const std::size_t cache = topology.cache(2) > 0 ? topology.cache(2) : usual_cache_bytes;
  const Schedule schedule(layers, {std::max(memory, 0.0), threads, cache}, run);
  run.stats().layers_stored = schedule.layers.size() - 1;

  const NodeLease lease(topology, threads);
  LayerStore store(schedule, topology.nodes().size(), run);
  run_graph(schedule.tasks, threads, [&](const LayerTask& task, unsigned thread) {
    const std::size_t node = lease.node_of(thread);
    const auto perform = [&] { around(task, [&] { store.perform(task, node); }); };
    if (task.action == LayerTask::Action::make && topology.nodes().size() > 1) {
      topology.run_on(node, perform);
    } else {
      perform();
    }
  });
  auto stored = store.last_layer();
  return kernels::make_readout(problem, ranks, generator,
                               std::move(layers[schedule.layers.size() - 1]), std::move(stored),
                               run.simd(), run);
}

}  // namespace sumforge::engine
