#include "engine/execution/sequencer.hpp"

namespace sumforge::engine {
namespace {

// Finished jobs with no output take room too, or they could pile up without end.
constexpr double turn_bytes = 64;

double footprint(const Chunk& chunk) { return static_cast<double>(chunk.bytes.capacity()) + 128; }

}  // namespace

Sequencer::Sequencer(const Route& route, bool ordered, double parking_bytes, Run& run)
    : route_(route), ordered_(ordered), limit_(parking_bytes), run_(run), spares_(run.threads()) {}

void Sequencer::submit(std::uint64_t job, Chunk& chunk, bool last, unsigned worker) {
  if (run_.threads() == 1 || (!ordered_ && route_.reentrant)) {
    if (chunk.subsets > 0) route_.deliver(chunk, worker);
    chunk.clear();
    return;
  }
  if (!ordered_) {  // as if there were one endless job
    job = 0;
    last = false;
  }

  std::unique_lock lock(mutex_, std::defer_lock);
  if (!try_lock_briefly(lock)) lock.lock();
  for (; turns_.size() <= job - head_; parked_ += turn_bytes) turns_.emplace_back();
  Turn& turn = turns_[job - head_];
  turn.finished = last;
  if (chunk.subsets > 0) park(turn, chunk, worker);
  if (job == head_ && !draining_) drain(lock, worker);

  const auto may_go_on = [&] {
    return parked_ <= limit_ || job < head_ || (job == head_ && turns_.front().chunks.empty());
  };
  while (!drained_.wait_for(lock, std::chrono::milliseconds(10), may_go_on)) {
    lock.unlock();
    run_.poll();
    lock.lock();
  }
}

void Sequencer::park(Turn& turn, Chunk& chunk, unsigned worker) {
  std::list<Parked>& spares = spares_[worker];
  if (spares.empty()) spares.push_back({{}, worker});
  Chunk& parked = spares.front().chunk;
  const bool sparse = chunk.bytes.size() < chunk.bytes.capacity() / 16;
  if (sparse && parked.bytes.capacity() == 0) {  // a few matches need not hold a whole buffer
    parked.bytes.append(chunk.bytes.text());
    parked.subsets = chunk.subsets;
    parked.checksum = chunk.checksum;
    chunk.clear();
  } else {
    std::swap(parked, chunk);
  }
  parked_ += footprint(parked);
  turn.chunks.splice(turn.chunks.end(), spares, spares.begin());
}

// If a delivery throws, `draining_` stays set, so that nothing is delivered after the gap.
void Sequencer::drain(std::unique_lock<std::mutex>& lock, unsigned worker) {
  constexpr std::size_t most_spares = 8;
  draining_ = true;
  while (!turns_.empty()) {
    Turn& turn = turns_.front();
    if (!turn.chunks.empty()) {
      Parked& next = turn.chunks.front();
      lock.unlock();
      route_.deliver(next.chunk, worker);
      run_.poll();
      if (!try_lock_briefly(lock)) lock.lock();
      parked_ -= footprint(next.chunk);
      next.chunk.clear();
      std::list<Parked>& spares = spares_[next.worker];
      spares.splice(spares.begin(), turn.chunks, turn.chunks.begin());
      if (spares.size() > most_spares) spares.pop_back();
    } else if (turn.finished) {
      turns_.pop_front();
      ++head_;
      parked_ -= turn_bytes;
    } else {
      break;
    }
    drained_.notify_all();
  }
  draining_ = false;
}

}  // namespace sumforge::engine
