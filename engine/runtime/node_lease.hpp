// The NUMA nodes that a run works on, chosen so that runs at the same time spread over the machine.
#pragma once

#include "engine/runtime/topology.hpp"

namespace sumforge::engine {

class NodeLease {
 public:
  /// Takes as few nodes as have a processor for each thread: those with the fewest threads of this
  /// process's other runs, and among equals the one that the system has put the caller on, since
  /// that is what spreads separate processes.
  NodeLease(const Topology& topology, unsigned threads);
  NodeLease(const NodeLease&) = delete;
  NodeLease& operator=(const NodeLease&) = delete;
  ~NodeLease();

  /// An index into Topology::nodes().
  std::size_t node_of(unsigned thread) const { return node_of_thread_[thread]; }

 private:
  std::vector<std::size_t> node_of_thread_;
  const Topology& topology_;
};

}  // namespace sumforge::engine
