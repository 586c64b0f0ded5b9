// What the engine is measured against. Each runs once, on the integers after its name.
#pragma once

#include <benchmark/benchmark.h>

#include <cstdint>
#include <span>

namespace sumforge::reference {

using Numbers = std::span<const std::int64_t>;

/// WORDS: memset a 16 KiB block and add up its words, with the instruction set in use.
void fill_and_read(benchmark::State& state, Numbers numbers);
/// BYTES: memset a block of the size that the engine hands to write(2).
void fill(benchmark::State& state, Numbers numbers);
/// BYTES THREADS: map fresh memory, ask for huge pages, fill it once and unmap it.
void map_and_fill(benchmark::State& state, Numbers numbers);

// The textbook searches. Their label is the digest of what they find.

/// SUM VALUE...: two sorted half-lists, walked towards each other.
void horowitz_sahni(benchmark::State& state, Numbers numbers);
/// SUM LONGEST VALUE...: depth first through the sorted values, pruned at both ends.
void pruned_search(benchmark::State& state, Numbers numbers);

}  // namespace sumforge::reference
