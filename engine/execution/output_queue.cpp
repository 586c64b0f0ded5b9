#include "engine/execution/output_queue.hpp"

#include <algorithm>
#include <cassert>

namespace sumforge::engine {
namespace {

// What the queue itself takes for a job or a chunk. Counting it keeps jobs with no output from
// piling up without end behind a long one.
constexpr double entry_bytes = 64;

// How far to look for a spare that is still in its worker's cache.
constexpr std::ptrdiff_t most_spares_tried = 8;

// A few matches are copied, so that they do not hold a whole buffer while they wait.
bool is_sparse(const Chunk& chunk) {
  constexpr std::size_t sparse_divisor = 16;
  return chunk.bytes.size() < chunk.bytes.capacity() / sparse_divisor;
}

double footprint(const Chunk& chunk) {
  return static_cast<double>(chunk.bytes.capacity()) + entry_bytes;
}

}  // namespace

std::uint64_t OutputQueue::open() {
  if (ordered_ || jobs_.empty()) jobs_.emplace_back();
  return opened_++;
}

void OutputQueue::lend_buffer(Buffer& empty, unsigned worker) {
  if (empty.capacity() > 0 || spares_.empty()) return;
  const auto tried = std::next(spares_.begin(), std::min(most_spares_tried, std::ssize(spares_)));
  auto spare = std::ranges::find(spares_.begin(), tried, worker, &Waiting::worker);
  if (spare == tried) spare = spares_.begin();
  std::swap(spare->chunk.bytes, empty);
  spares_.erase(spare);
}

void OutputQueue::add(std::uint64_t job, Chunk& chunk, unsigned worker) {
  JobOutput& output = jobs_[index_of(job)];
  assert(!output.closed);
  if (is_sparse(chunk)) {
    Waiting copy{
        {.subsets = chunk.subsets, .checksum = chunk.checksum, .on_delivered = chunk.on_delivered},
        worker,
        true};
    copy.chunk.bytes.append(chunk.bytes.text());
    output.chunks.push_back(std::move(copy));
    chunk.clear();
  } else {
    output.chunks.push_back({std::exchange(chunk, {}), worker});
  }
  bytes_ += footprint(output.chunks.back().chunk);
}

void OutputQueue::close(std::uint64_t job) {
  if (!ordered_) return;
  jobs_[index_of(job)].closed = true;
  bytes_ += entry_bytes;
  drop_delivered_jobs();
}

const Chunk* OutputQueue::front() const {
  if (jobs_.empty() || jobs_.front().chunks.empty()) return nullptr;
  return &jobs_.front().chunks.front().chunk;
}

void OutputQueue::pop() {
  assert(front() != nullptr);
  std::list<Waiting>& chunks = jobs_.front().chunks;
  bytes_ -= footprint(chunks.front().chunk);
  if (chunks.front().is_copy) {
    chunks.pop_front();
  } else {
    chunks.front().chunk.clear();
    spares_.splice(spares_.begin(), chunks, chunks.begin());
  }
  drop_delivered_jobs();
}

void OutputQueue::drop_delivered_jobs() {
  for (; !jobs_.empty() && jobs_.front().closed && jobs_.front().chunks.empty(); ++oldest_) {
    jobs_.pop_front();
    bytes_ -= entry_bytes;
  }
  assert(!jobs_.empty() || bytes_ == 0);
}

}  // namespace sumforge::engine
