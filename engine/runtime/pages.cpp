#include "engine/runtime/pages.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <new>

#include "engine/runtime/sanitizers.hpp"

namespace sumforge::engine {
namespace {

std::size_t page_bytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

// Empty if there is no room.
std::span<std::byte> try_mapping(std::size_t bytes) {
  void* const start =
      mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) return {};
  return {static_cast<std::byte*>(start), bytes};
}

std::size_t distance_to_multiple(const std::byte* address, std::size_t of) {
  return (of - reinterpret_cast<std::uintptr_t>(address) % of) % of;
}

}  // namespace

Pages::Pages(std::size_t bytes, Use use) {
  // Below two huge pages, rounding up to them would waste more than they save. Under `ulimit`, the
  // margin that aligning them takes may be what does not fit.
  if (use == Use::table && bytes >= 2 * huge_page_bytes)
    mapping_ = try_mapping(huge_page_bytes + bytes);
  const bool huge = !mapping_.empty();
  if (!huge) mapping_ = try_mapping(page_bytes() + bytes);
  if (mapping_.empty()) throw std::bad_alloc();
  const std::size_t margin = mapping_.size() - bytes;
  usable_ = mapping_.subspan(huge ? distance_to_multiple(mapping_.data(), margin) : margin, bytes);
  if (huge) madvise(usable_.data(), bytes, MADV_HUGEPAGE);
  if (use == Use::stack) {
    madvise(usable_.data(), bytes, MADV_NOHUGEPAGE);
    mprotect(mapping_.data(), margin, PROT_NONE);
  }
}

Pages::~Pages() {
  // AddressSanitizer's marks would outlive the mapping.
  sanitizers::allow(usable_);
  munmap(mapping_.data(), mapping_.size());
}

void Pages::discard(std::span<std::byte> part) {
  const std::size_t page = page_bytes();
  const std::size_t skipped = distance_to_multiple(part.data(), page);
  if (part.size() < skipped + page) return;
  madvise(part.data() + skipped, (part.size() - skipped) / page * page, MADV_DONTNEED);
}

}  // namespace sumforge::engine
