// Memory straight from the system, for what is too large or too special for the heap.
#pragma once

#include <cstddef>
#include <span>

namespace sumforge::engine {

inline constexpr std::size_t huge_page_bytes = 2 << 20;

/// A mapping that takes no memory until it is touched. Throws std::bad_alloc if there is no room.
class Pages {
 public:
  enum class Use {
    /// In huge pages, if it is large enough and the system gives them. They are several times
    /// quicker to fault in and to unmap, and spare random lookups most misses of the TLB.
    table,
    /// In small pages, above one that cannot be touched.
    stack,
  };

  Pages(std::size_t bytes, Use use);
  Pages(const Pages&) = delete;
  Pages& operator=(const Pages&) = delete;
  ~Pages();

  std::span<std::byte> bytes() const { return usable_; }

  /// Gives the whole pages of `part` back to the system. They stay mapped.
  static void discard(std::span<std::byte> part);

 private:
  std::span<std::byte> mapping_;
  std::span<std::byte> usable_;
};

}  // namespace sumforge::engine
