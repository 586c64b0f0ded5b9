#include "engine/execution/layers/arena_pool.hpp"

#include <algorithm>
#include <boost/container/pmr/global_resource.hpp>
#include <cassert>

#include "engine/runtime/sanitizers.hpp"

namespace sumforge::engine {

ArenaPool::ArenaPool(std::size_t arenas, std::size_t arena_bytes, std::size_t nodes)
    : arenas_(arenas),
      arena_bytes_(arena_bytes),
      pages_(arenas * arena_bytes, Pages::Use::table),
      returned_(nodes) {
  for (auto& of_node : returned_) of_node.reserve(arenas);  // so that taking back cannot throw
}

std::span<std::byte> ArenaPool::lend(std::size_t node) {
  const std::lock_guard lock(mutex_);
  auto* from = &returned_[node];
  if (from->empty() && homes_.size() < arenas_) {
    homes_.push_back(node);
    return pages_.bytes().subspan((homes_.size() - 1) * arena_bytes_, arena_bytes_);
  }
  if (from->empty())
    from = &*std::ranges::max_element(returned_, {}, [](const auto& list) { return list.size(); });
  assert(!from->empty());
  const std::span<std::byte> arena = from->back();
  from->pop_back();
  sanitizers::allow(arena);
  return arena;
}

void ArenaPool::take_back(std::span<std::byte> arena) noexcept {
  sanitizers::forbid(arena);
  const auto index = static_cast<std::size_t>(arena.data() - pages_.bytes().data()) / arena_bytes_;
  const std::lock_guard lock(mutex_);
  returned_[homes_[index]].push_back(arena);
}

void ArenaPool::discard_returned() {
  const std::lock_guard lock(mutex_);
  for (const auto& of_node : returned_) std::ranges::for_each(of_node, Pages::discard);
}

std::size_t ArenaPool::lent() const {
  const std::lock_guard lock(mutex_);
  std::size_t count = homes_.size();
  for (const auto& of_node : returned_) count -= of_node.size();
  return count;
}

// It has nothing to fall back on, so a piece that outgrew its arena would throw.
PieceArena::PieceArena(ArenaPool& pool, std::size_t node)
    : pool_(pool),
      buffer_(pool.lend(node)),
      arena_(buffer_.data(), buffer_.size(), boost::container::pmr::null_memory_resource()) {}

}  // namespace sumforge::engine
