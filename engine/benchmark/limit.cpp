#include "engine/benchmark/limit.hpp"

#include <cstring>

#include "engine/execution/tuning.hpp"

namespace sumforge::engine {

kernels::Word fill_and_read(std::uint64_t words, Fill fill, const kernels::Simd& simd) {
  alignas(64) std::array<kernels::Word, tuning::block_bytes / sizeof(kernels::Word)> block{};
  kernels::Word total = 0;
  for (std::uint64_t round = 0; round * block.size() < words; ++round) {
    if (fill == Fill::by_memset) {
      std::memset(block.data(), static_cast<std::uint8_t>(round), sizeof block);
    } else {
      simd.fill(block.data(), block.size(), round);
    }
    total += simd.add_up(block.data(), block.size());
  }
  return total;
}

}  // namespace sumforge::engine
