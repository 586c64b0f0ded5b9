#include "engine/execution/layers/pool.hpp"

#include <sys/mman.h>

#include <new>

namespace sumforge::engine {
namespace {

constexpr std::size_t huge_page = 2 << 20;

std::span<std::byte> whole_huge_pages(std::byte* first, std::byte* last) {
  const auto offset = [](std::byte* at) {
    return reinterpret_cast<std::uintptr_t>(at) % huge_page;
  };
  if (last - first < static_cast<std::ptrdiff_t>(2 * huge_page)) return {};
  return {first + (huge_page - offset(first)) % huge_page, last - offset(last)};
}

}  // namespace

MappedPool::MappedPool(const Schedule& schedule, const Topology& topology)
    : offsets_(schedule.offsets) {
  const std::size_t size = schedule.pool_bytes + 2 * huge_page;
  void* const pages =
      mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) throw std::bad_alloc();
  mapping_ = {static_cast<std::byte*>(pages), size};
  pool_ = whole_huge_pages(mapping_.data(), mapping_.data() + size);
  if (schedule.pool_bytes >= 2 * huge_page) madvise(pool_.data(), pool_.size(), MADV_HUGEPAGE);
  for (std::size_t at = 0; schedule.nodes > 1 && at < pool_.size(); at += schedule.stripe_bytes) {
    topology.prefer(pool_.subspan(at, std::min(schedule.stripe_bytes, pool_.size() - at)),
                    schedule.node_at(at));
  }
}

MappedPool::~MappedPool() { munmap(mapping_.data(), mapping_.size()); }

std::span<std::byte> MappedPool::lend(std::size_t layer, std::size_t bytes) {
  newest_ = pool_.subspan(offsets_[layer], bytes);
  return newest_;
}

void MappedPool::take_back(std::size_t layer) noexcept {
  if (layer + 2 != offsets_.size()) return;
  for (const std::span<std::byte> spare :
       {whole_huge_pages(pool_.data(), newest_.data()),
        whole_huge_pages(newest_.data() + newest_.size(), pool_.data() + pool_.size())}) {
    if (!spare.empty()) madvise(spare.data(), spare.size(), MADV_DONTNEED);
  }
}

}  // namespace sumforge::engine
