#include "engine/execution/relay.hpp"

#include "engine/execution/jobs.hpp"

namespace sumforge::engine {

Relay::Relay(Plan& plan, Run& run) : run_(run), words_(plan.words) {
  try {
    producer_ = std::thread([this, &plan] { produce(plan); });
  } catch (const std::system_error& error) {
    throw Error(Error::Kind::memory,
                std::string("cannot start the thread that pulling from this algorithm needs: ") +
                    error.what());
  }
}

Relay::~Relay() {
  run_.fail(std::make_exception_ptr(Error(Error::Kind::cancelled, "cancelled")));
  {
    const std::lock_guard lock(mutex_);
    abandoned_ = true;
  }
  changed_.notify_all();
  producer_.join();
}

void Relay::produce(Plan& plan) {
  constexpr std::size_t most_blocks = 16;
  const std::function<void(const Block&)> sink = [this](const Block& block) {
    Mask copy(block.words.begin(), block.words.end());
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return blocks_.size() < most_blocks || abandoned_; });
    blocks_.push_back(std::move(copy));
    changed_.notify_all();
  };
  std::exception_ptr failure;
  try {
    Route route = block_route(sink, words_);
    route.cheap = false;
    run_jobs(plan, std::move(route), run_.options().ordered, run_);
  } catch (...) {
    failure = std::current_exception();
  }
  const std::lock_guard lock(mutex_);
  failure_ = failure;
  finished_ = true;
  changed_.notify_all();
}

std::size_t Relay::read(Word* out, std::size_t room) {
  std::unique_lock lock(mutex_);
  const auto ready = [this] { return !blocks_.empty() || finished_; };
  do {
    lock.unlock();
    run_.report_if_due();
    lock.lock();
  } while (!changed_.wait_for(lock, std::chrono::milliseconds(10), ready));
  if (blocks_.empty() && failure_) std::rethrow_exception(failure_);

  std::size_t written = 0;
  while (!blocks_.empty() && written < room * words_) {
    const MaskView rest = MaskView(blocks_.front()).subspan(taken_);
    const std::size_t size = std::min(rest.size(), room * words_ - written);
    std::copy_n(rest.begin(), size, out + written);
    written += size;
    taken_ += size;
    if (size < rest.size()) break;
    blocks_.pop_front();
    taken_ = 0;
    changed_.notify_all();
  }
  return written / words_;
}

}  // namespace sumforge::engine
