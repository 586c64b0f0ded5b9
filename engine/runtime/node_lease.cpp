#include "engine/runtime/node_lease.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <numeric>

namespace sumforge::engine {
namespace {

struct LeasedThreads {
  std::mutex mutex;
  /// By the system's number for the node.
  std::map<int, unsigned> on_node;
};

// Never destroyed, since a host's thread may still be at work while the process exits.
LeasedThreads& leased_threads() {
  static LeasedThreads& leased = *new LeasedThreads;  // NOLINT(*-non-const-global-variables)
  return leased;
}

}  // namespace

NodeLease::NodeLease(const Topology& topology, unsigned threads)
    : node_of_thread_(threads), topology_(topology) {
  const std::vector<Topology::Node>& nodes = topology.nodes();
  if (nodes.size() == 1) return;
  std::vector<std::size_t> order(nodes.size());
  std::iota(order.begin(), order.end(), 0);
  std::rotate(order.begin(), order.begin() + static_cast<std::ptrdiff_t>(topology.current_node()),
              order.end());

  auto& [mutex, on_node] = leased_threads();
  const std::lock_guard lock(mutex);
  std::vector<double> load;
  load.reserve(nodes.size());
  for (const Topology::Node& node : nodes)
    load.push_back(static_cast<double>(on_node[node.id]) / node.processors);
  std::ranges::stable_sort(order, {}, [&](std::size_t node) { return load[node]; });

  std::size_t taken = 0;
  for (unsigned processors = 0; processors < threads && taken < order.size(); ++taken)
    processors += nodes[order[taken]].processors;
  for (unsigned thread = 0; thread < threads; ++thread) {
    node_of_thread_[thread] = order[thread % taken];
    ++on_node[nodes[node_of_thread_[thread]].id];
  }
}

NodeLease::~NodeLease() {
  if (topology_.nodes().size() == 1) return;
  auto& [mutex, on_node] = leased_threads();
  const std::lock_guard lock(mutex);
  for (const std::size_t node : node_of_thread_) --on_node[topology_.nodes()[node].id];
}

}  // namespace sumforge::engine
