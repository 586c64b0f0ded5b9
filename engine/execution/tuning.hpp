// The sizes and times by which listings are run. None of them changes any output.
#pragma once

#include <cstddef>

namespace sumforge::engine::tuning {

/// A block is written and then encoded at once, so it should stay in any level 1 cache.
inline constexpr std::size_t block_bytes = 16 << 10;

/// A block is smaller where its text would be longer than this, which is how far a chunk can run
/// past its size. Smaller blocks take more calls.
inline constexpr std::size_t encoded_block_bytes = 96 << 10;

/// A chunk that is delivered where it is made. Larger ones save calls of write(2), but leave the
/// level 2 cache.
inline constexpr std::size_t direct_chunk_bytes = 128 << 10;

/// The output of a job, where the kernel can choose, and a chunk that may have to wait its turn.
/// Each costs a few microseconds that no other core can share, so larger ones scale further. But a
/// thread holds three of them, and a full pipe of 256 KiB has to be able to take the rest of one
/// within the 1 MiB that the system allows it.
inline constexpr std::size_t job_bytes = 640 << 10;

/// The masks of a job that has next to no output. It is a few milliseconds, so that threads end
/// close together.
inline constexpr std::size_t job_words = 1 << 23;

/// The output that may wait for its turn is this many jobs' for each thread. More rides out longer
/// delays of the oldest job, and takes more memory and cache.
inline constexpr double waiting_jobs_per_thread = 2;

/// However few the threads, this much output may wait, unless the listing is pulled. That is the
/// text that one thread makes while another has lost its core for one of the system's time slices.
inline constexpr double least_waiting_bytes = 24 << 20;

/// The room for waiting output grows with the jobs, up to jobs of this size, or as the kernel asks.
inline constexpr double largest_waiting_job_bytes = 16 << 20;

/// Waiting output takes at most this share of what the kernel's tables leave of the memory budget.
inline constexpr double waiting_share_of_memory = 0.25;

/// While the reader of a pulled listing is away, each thread takes at most this many steps, of
/// about a slice each, and makes at most this much output. More would overlap a slower reader's
/// work with the search, and waste more when the reader never returns.
inline constexpr double read_ahead_steps = 64;
inline constexpr double read_ahead_bytes = 4 << 20;

/// Work that is over sooner than this would not repay waking other threads.
inline constexpr double alone_seconds = 2e-4;

/// How long a job runs before its thread looks for more urgent work, which takes the shared lock.
inline constexpr double slice_seconds = 5e-4;

/// The longest that a slow search keeps what it has found to itself. Shorter makes smaller chunks.
inline constexpr double longest_hold_seconds = 0.02;

/// A helper that has not come this long after it was called is no longer counted on, since TBB may
/// be keeping its worker for the host. Sooner would call too many where the cores are merely busy.
inline constexpr double longest_answer_seconds = 2e-3;

/// How often the calling thread wakes, when it has no work, to report progress and see to limits.
inline constexpr double idle_poll_seconds = 0.01;

/// How long after a stall more threads are tried, at least. Shorter wins the cores back sooner, but
/// may add more before the last ones have had time to stall.
inline constexpr double shortest_retry_seconds = 1e-3;
/// The tries are spaced out until they stall about this seldom. A stall can cost one of the
/// system's time slices; longer intervals lose less that way, and take longer to use cores that
/// come free.
inline constexpr double tolerated_stall_seconds = 0.1;

}  // namespace sumforge::engine::tuning
