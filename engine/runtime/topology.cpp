#include "engine/runtime/topology.hpp"

#include <hwloc.h>
#include <sched.h>

#include <algorithm>
#include <fstream>

#include "engine/runtime/errors.hpp"

namespace sumforge::engine {

template <class Configure>
Topology Topology::load(Configure configure) {
  hwloc_topology_t raw = nullptr;
  if (hwloc_topology_init(&raw) != 0) throw std::bad_alloc();
  const std::shared_ptr<hwloc_topology> owner(raw, hwloc_topology_destroy);
  configure(raw);
  Topology found;
  if (hwloc_topology_load(raw) != 0) return found;
  found.hwloc_ = owner;

  std::vector<Node> nodes;
  hwloc_const_cpuset_t last = nullptr;
  for (hwloc_obj_t node = nullptr;
       (node = hwloc_get_next_obj_by_type(raw, HWLOC_OBJ_NUMANODE, node)) != nullptr;) {
    // A second node beside the same processors is another kind of memory.
    const int processors = hwloc_bitmap_weight(node->cpuset);
    if (processors <= 0 || (last != nullptr && hwloc_bitmap_intersects(last, node->cpuset)))
      continue;
    nodes.push_back({static_cast<int>(node->os_index), static_cast<unsigned>(processors)});
    last = node->cpuset;
  }
  if (!nodes.empty()) found.nodes_ = std::move(nodes);
  return found;
}

bool Topology::has_one_node() {
  std::string nodes;  // such as "0" or "0-3"
  std::ifstream("/sys/devices/system/node/online") >> nodes;
  return nodes == "0";
}

Topology Topology::of_this_machine() {
  return load([](hwloc_topology_t raw) {
    // The last flag keeps hwloc from moving the host's thread about to probe each processor.
    hwloc_topology_set_flags(raw, HWLOC_TOPOLOGY_FLAG_IS_THISSYSTEM |
                                      HWLOC_TOPOLOGY_FLAG_RESTRICT_TO_CPUBINDING |
                                      HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING);
  });
}

Topology Topology::synthetic(const std::string& description) {
  return load([&](hwloc_topology_t raw) {
    if (hwloc_topology_set_synthetic(raw, description.c_str()) != 0) {
      reject("'{}' is not a topology", description);
    }
    hwloc_topology_set_flags(raw, HWLOC_TOPOLOGY_FLAG_IS_THISSYSTEM);
  });
}

unsigned Topology::cores() const {
  const int cores = hwloc_ ? hwloc_get_nbobjs_by_type(hwloc_.get(), HWLOC_OBJ_CORE) : 1;
  return static_cast<unsigned>(std::max(cores, 1));
}

std::uint64_t Topology::cache(unsigned level) const {
  if (!hwloc_) return 0;
  const int depth = hwloc_get_cache_type_depth(hwloc_.get(), level, HWLOC_OBJ_CACHE_DATA);
  return depth < 0 ? 0 : hwloc_get_obj_by_depth(hwloc_.get(), depth, 0)->attr->cache.size;
}

const hwloc_obj* Topology::object_of(std::size_t node) const {
  if (!hwloc_) return nullptr;
  return hwloc_get_numanode_obj_by_os_index(hwloc_.get(), static_cast<unsigned>(nodes_[node].id));
}

std::size_t Topology::current_node() const {
  const int processor = sched_getcpu();
  for (std::size_t node = 0; processor >= 0 && node < nodes_.size(); ++node) {
    const hwloc_obj* const found = object_of(node);
    if (found != nullptr &&
        hwloc_bitmap_isset(found->cpuset, static_cast<unsigned>(processor)) != 0)
      return node;
  }
  return 0;
}

// TBB could bind its own arenas, but loads that support in a way that sanitizers forbid.
void Topology::run_on(std::size_t node, const std::function<void()>& work) const {
  const hwloc_obj* const found = object_of(node);
  const std::unique_ptr<hwloc_bitmap_s, void (*)(hwloc_bitmap_t)> before(hwloc_bitmap_alloc(),
                                                                         hwloc_bitmap_free);
  if (found == nullptr || !before ||
      hwloc_get_cpubind(hwloc_.get(), before.get(), HWLOC_CPUBIND_THREAD) != 0)
    return work();
  const auto bind = [this](hwloc_const_cpuset_t processors) {
    hwloc_set_cpubind(hwloc_.get(), processors, HWLOC_CPUBIND_THREAD);
  };
  const std::unique_ptr<hwloc_bitmap_s, decltype(bind)> restore(before.get(), bind);
  bind(found->cpuset);
  work();
}

}  // namespace sumforge::engine
