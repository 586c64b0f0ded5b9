// The speed at which one core can store words and read them again, which no digest can beat.
#pragma once

#include "kernels/simd.hpp"

namespace sumforge::engine {

/// Which of these is quicker depends on the processor.
enum class Fill { by_memset, by_vectors };

/// Fills a block of the engine's size and adds it up, again and again, for so many words. Returns
/// the total.
kernels::Word fill_and_read(std::uint64_t words, Fill fill, const kernels::Simd& simd);

}  // namespace sumforge::engine
