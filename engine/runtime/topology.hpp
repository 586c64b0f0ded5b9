// Cores, caches and NUMA nodes, from hwloc.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

struct hwloc_obj;
struct hwloc_topology;

namespace sumforge::engine {

class Topology {
 public:
  struct Node {
    /// The system's number for it.
    int id = 0;
    unsigned processors = 1;
  };

  /// One node, and nothing known: for work too small to repay asking.
  Topology() = default;
  /// Whether the machine has one NUMA node. It is quick, whereas hwloc takes some milliseconds.
  static bool has_one_node();
  /// What the process's affinity mask leaves of the machine.
  static Topology of_this_machine();
  /// From hwloc's notation, such as "numa:2 l2:4(size=1MB) core:1 pu:2". Its processors are
  /// taken for this machine's of the same numbers.
  static Topology synthetic(const std::string& description);

  /// Those that have processors. Never none.
  const std::vector<Node>& nodes() const { return nodes_; }
  unsigned cores() const;
  /// The bytes of one data cache of this level, from 1; zero if unknown.
  std::uint64_t cache(unsigned level) const;

  /// The index in nodes() of the one that this thread is on just now; zero if unknown.
  std::size_t current_node() const;
  /// Keeps this thread on the processors of `nodes()[node]` while it does `work`.
  void run_on(std::size_t node, const std::function<void()>& work) const;

 private:
  template <class Configure>
  static Topology load(Configure configure);
  /// Null if nothing is known.
  const hwloc_obj* object_of(std::size_t node) const;

  std::shared_ptr<hwloc_topology> hwloc_;
  std::vector<Node> nodes_{Node{}};
};

}  // namespace sumforge::engine
