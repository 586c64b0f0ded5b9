// What the engine is measured against. Each runs once, on the integers after its name.
#pragma once

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cstdint>
#include <span>

namespace sumforge::reference {

using Numbers = std::span<const std::int64_t>;

/// WORDS: memset a 16 KiB block and add up its words, with the instruction set in use.
void memset_and_read(benchmark::State& state, Numbers numbers);
/// WORDS: do the same, but fill the block by that instruction set's vector stores.
void store_and_read(benchmark::State& state, Numbers numbers);
/// BYTES: memset a block of the size that the engine hands to write(2).
void fill(benchmark::State& state, Numbers numbers);
/// BYTES THREADS: map fresh memory, ask for huge pages, fill it once and unmap it.
void map_and_fill(benchmark::State& state, Numbers numbers);
/// BYTES: write ready lines into a pipe of 1 MiB that `wc -l` reads.
void write_to_pipe(benchmark::State& state, Numbers numbers);
/// BYTES: write ready lines to a new file beside this program, setting the disk to work on them as
/// they come, and flush it.
void write_and_flush(benchmark::State& state, Numbers numbers);

// The textbook searches. Their label is the digest of what they find.

/// SUM VALUE...: two sorted half-lists, walked towards each other.
void horowitz_sahni(benchmark::State& state, Numbers numbers);
/// SUM LONGEST VALUE...: depth first through positive values, down to a table of pairs.
void pair_search(benchmark::State& state, Numbers numbers);

// Their label is the number that they find.

/// N: the partitions of N, each left in an array with its parts ascending.
void ascending_compositions(benchmark::State& state, Numbers numbers);
/// LEAST MOST VALUE...: depth first through values that may be used again, pruned by the sum.
void repeated_search(benchmark::State& state, Numbers numbers);
/// The numbers are how many subsets are wanted, and the values in ascending order.
void smallest_sums(benchmark::State& state, Numbers numbers);

// N SUM: the digest of a family on one thread, by each way into the library. It is their label.
void by_callback(benchmark::State& state, Numbers numbers);
void by_pull(benchmark::State& state, Numbers numbers);
void by_iterator(benchmark::State& state, Numbers numbers);

/// ALGORITHM TEXT N SUM SHORTEST LONGEST VALUE...: its time is only that in which no second core
/// could help. Its label is the number of subsets, and the seconds of scheduling, of the longest
/// chain of jobs and of all parallel work. ALGORITHM is an index into algorithms(). TEXT is 0 for a
/// digest, 1 for text and 2 for compressed text, and -1 is any.
void serial_part(benchmark::State& state, Numbers numbers);

struct Digest {
  void add(std::uint64_t words, std::uint64_t subsets = 1) {
    count += subsets;
    checksum += words;
  }
  std::string text() const { return fmt::format("{} {:016x}", count, checksum); }

  std::uint64_t count = 0;
  std::uint64_t checksum = 0;
};

}  // namespace sumforge::reference
