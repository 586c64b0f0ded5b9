// How fast this machine can store at all.
#include <sys/mman.h>

#include <cstring>
#include <thread>

#include "engine/benchmark/limit.hpp"
#include "engine/runtime/resources.hpp"
#include "reference.hpp"

namespace sumforge::reference {

void memset_and_read(benchmark::State& state, Numbers numbers) {
  const kernels::Simd simd = engine::chosen_simd();
  while (state.KeepRunning())
    benchmark::DoNotOptimize(fill_and_read(numbers[0], engine::Fill::by_memset, simd));
}

void store_and_read(benchmark::State& state, Numbers numbers) {
  const kernels::Simd simd = engine::chosen_simd();
  while (state.KeepRunning())
    benchmark::DoNotOptimize(fill_and_read(numbers[0], engine::Fill::by_vectors, simd));
}

void fill(benchmark::State& state, Numbers numbers) {
  std::vector<char> block(128 << 10);
  while (state.KeepRunning()) {
    for (std::int64_t left = numbers[0]; left > 0; left -= std::ssize(block)) {
      std::memset(block.data(), static_cast<int>(left >> 17), block.size());
      benchmark::DoNotOptimize(block.data());
      benchmark::ClobberMemory();
    }
  }
}

void map_and_fill(benchmark::State& state, Numbers numbers) {
  const auto share = static_cast<std::size_t>(numbers[0] / numbers[1]);
  const auto work = [share] {
    void* pages = mmap(nullptr, share, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) throw std::bad_alloc();
    madvise(pages, share, MADV_HUGEPAGE);
    std::memset(pages, 1, share);
    benchmark::DoNotOptimize(pages);
    munmap(pages, share);
  };
  while (state.KeepRunning()) {
    std::vector<std::jthread> threads;
    for (std::int64_t i = 0; i < numbers[1]; ++i) threads.emplace_back(work);
  }
}

}  // namespace sumforge::reference
