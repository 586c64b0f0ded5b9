// How fast this machine can store at all.
#include <sys/mman.h>

#include <array>
#include <cstring>
#include <thread>

#include "engine/runtime/resources.hpp"
#include "reference.hpp"

namespace sumforge::reference {

namespace {

template <class Fill>
void fill_and_read(benchmark::State& state, std::int64_t words, Fill fill) {
  const kernels::Simd simd = engine::chosen_simd();
  alignas(64) std::array<kernels::Word, 2048> block{};
  while (state.KeepRunning()) {
    for (std::int64_t left = words; left > 0; left -= std::ssize(block)) {
      fill(simd, block, static_cast<std::uint8_t>(left >> 11));
      benchmark::DoNotOptimize(simd.add_up(block.data(), block.size()));
    }
  }
}

}  // namespace

void memset_and_read(benchmark::State& state, Numbers numbers) {
  fill_and_read(state, numbers[0],
                [](const kernels::Simd&, std::span<kernels::Word> block, int byte) {
                  std::memset(block.data(), byte, block.size_bytes());
                });
}

void store_and_read(benchmark::State& state, Numbers numbers) {
  fill_and_read(state, numbers[0],
                [](const kernels::Simd& simd, std::span<kernels::Word> block, kernels::Word word) {
                  simd.fill(block.data(), block.size(), word);
                });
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
