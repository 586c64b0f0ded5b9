// The memory that the layers' pieces live in: arenas of one size, from one mapping of huge pages.
//
// Page faults cost more than all the copying, so an arena that comes back is lent again before a
// fresh one is touched. A page lies on the NUMA node of the thread that first wrote to it, and goes
// back to a thread of that node where it can.
#pragma once

#include <boost/container/pmr/monotonic_buffer_resource.hpp>
#include <mutex>
#include <vector>

#include "engine/runtime/pages.hpp"

namespace sumforge::engine {

/// Any thread may use it.
class ArenaPool {
 public:
  ArenaPool(std::size_t arenas, std::size_t arena_bytes, std::size_t nodes);

  /// The caller sees to it that one is free.
  std::span<std::byte> lend(std::size_t node);
  void take_back(std::span<std::byte> arena) noexcept;
  /// Gives the pages of the arenas that have come back to the system.
  void discard_returned();

  std::size_t lent() const;

 private:
  std::size_t arenas_;
  std::size_t arena_bytes_;
  Pages pages_;

  mutable std::mutex mutex_;
  /// The node of each arena that has been touched. They are the first in the mapping.
  std::vector<std::size_t> homes_;
  /// By node.
  std::vector<std::vector<std::span<std::byte>>> returned_;
};

/// One piece's memory, handed out from the front, and returned all at once.
class PieceArena {
 public:
  PieceArena(ArenaPool& pool, std::size_t node);
  PieceArena(const PieceArena&) = delete;
  PieceArena& operator=(const PieceArena&) = delete;
  ~PieceArena() { pool_.take_back(buffer_); }

  const std::byte* begin() const { return buffer_.data(); }
  /// Directly after the last allocation, since masks need no padding.
  std::byte* allocate(std::size_t bytes) {
    return static_cast<std::byte*>(arena_.allocate(bytes, 1));
  }

 private:
  ArenaPool& pool_;
  std::span<std::byte> buffer_;
  boost::container::pmr::monotonic_buffer_resource arena_;
};

}  // namespace sumforge::engine
