// The chunks that have been handed in and not yet delivered, in the order of the listing.
// It has no lock of its own.
#pragma once

#include <deque>
#include <list>

#include "engine/execution/route.hpp"

namespace sumforge::engine {

class OutputQueue {
 public:
  /// Unless `ordered`, chunks leave in the order in which they come.
  explicit OutputQueue(bool ordered) : ordered_(ordered) {}

  /// Makes a place for the next job's output, and returns the job's number.
  std::uint64_t open();
  /// Takes a chunk of that job's, leaving an empty one.
  void add(std::uint64_t job, Chunk& chunk, unsigned worker);
  void close(std::uint64_t job);
  /// If `empty` has no memory, gives it the buffer of the worker's last delivered chunk. A worker
  /// asks as late as it can, since that is often the buffer that it has just filled, which is still
  /// in its cache.
  void lend_buffer(Buffer& empty, unsigned worker);

  /// The chunk whose turn it is, if that has come. It stays valid until pop().
  const Chunk* front() const;
  void pop();

  /// Whether the next chunk to be delivered has yet to come from this job.
  bool awaits(std::uint64_t job) const { return front() == nullptr && index_of(job) == 0; }
  /// The memory that the waiting output takes.
  double bytes() const { return bytes_; }

 private:
  struct Waiting {
    Chunk chunk;
    unsigned worker = 0;
    bool is_copy = false;
  };
  struct JobOutput {
    std::list<Waiting> chunks;
    bool closed = false;
  };

  std::size_t index_of(std::uint64_t job) const { return ordered_ ? job - oldest_ : 0; }
  void drop_delivered_jobs();

  bool ordered_;
  /// From job `oldest_` on. Without order there is one for all, which is never closed.
  std::deque<JobOutput> jobs_;
  std::uint64_t oldest_ = 0;
  std::uint64_t opened_ = 0;
  double bytes_ = 0;
  /// Delivered chunks, the latest first.
  std::list<Waiting> spares_;
};

}  // namespace sumforge::engine
