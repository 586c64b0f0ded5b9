#include "engine/execution/job_runner.hpp"

#include <cassert>

#include "engine/execution/helper_thread.hpp"

namespace sumforge::engine {

JobRunner::JobRunner(Plan& plan, Route route, bool ordered, Delivery delivery, Run& run)
    : plan_(plan),
      route_(std::move(route)),
      delivery_(delivery),
      run_(run),
      setup_{.route = route_,
             .run = run,
             .words = plan.words,
             .wanted = plan.limit + std::min(plan.skip, kernels::unlimited - plan.limit),
             .delivers = delivery == Delivery::pushed &&
                         (run.threads() == 1 || (!ordered && route_.reentrant)),
             .on_poll = [this] { call_for_help_within_job(); }},
      alone_until_(run.seconds() + tuning::alone_seconds),
      sizes_(plan, delivery == Delivery::pushed ? tuning::least_waiting_bytes : 0, run),
      jobs_(plan, sizes_.running_bytes(), run),
      workers_(setup_),
      output_(ordered && !setup_.delivers),
      read_ahead_(run.threads()),
      throttle_(run.threads()) {}

JobRunner::~JobRunner() {
  Lock lock(mutex_);
  stop_helpers(lock);
}

void JobRunner::run_to_end() {
  assert(delivery_ == Delivery::pushed);
  Lock lock(mutex_);
  work_as_caller(lock);
  stop_helpers(lock);
  run_.rethrow_failure();
}

// What was found before a failure is delivered before the failure is thrown.
bool JobRunner::deliver_next() {
  assert(delivery_ == Delivery::pulled);
  Lock lock(mutex_);
  read_ahead_.reader_arrives();
  work_as_caller(lock);
  const bool has_chunk = can_deliver();
  if (has_chunk) deliver(lock);
  read_ahead_.reader_leaves();
  if (!has_chunk || delivering_) run_.rethrow_failure();
  update_throttle();
  call_for_help(lock);
  return has_chunk;
}

template <class Work>
bool JobRunner::unlocked(Lock& lock, Work work) {
  bool succeeded = false;
  lock.unlock();
  run_.guard([&] {
    work();
    succeeded = true;
  });
  lock.lock();
  return succeeded;
}

void JobRunner::work_as_caller(Lock& lock) {
  const std::chrono::duration<double> interval(tuning::idle_poll_seconds);
  const auto has_reason_to_wake = [this] { return caller_ == Caller::called || caller_is_done(); };
  for (take_steps(lock, true); !caller_is_done(); take_steps(lock, true)) {
    assert(working_ > 0);
    caller_ = Caller::asleep;
    while (!wake_caller_.wait_for(lock, interval, has_reason_to_wake))
      unlocked(lock, [this] { run_.poll(); });
    caller_ = Caller::awake;
  }
}

bool JobRunner::caller_is_done() const {
  return run_.failed() || (delivery_ == Delivery::pulled && can_deliver()) ||
         (jobs_.all_ended() && output_.bytes() == 0);
}

void JobRunner::work_as_helper(HelperThread& helper) {
  Lock lock(mutex_);
  if (expected_ > 0) --expected_;
  take_steps(lock, false);
  idle_helpers_.push_back(&helper);
  if (stopping_ || caller_is_done()) wake_caller_.notify_one();
}

// Wakes one more thread, if there are more open steps than threads on their way. The calling thread
// goes first, since it is sure to come.
void JobRunner::call_for_help(Lock& lock) {
  if (stalled_ || working_ >= throttle_.allowed() || now_ < alone_until_ ||
      read_ahead_.is_used_up())
    return;
  const std::size_t open_steps =
      workers_.paused() + (can_start_job() ? jobs_.waiting() : 0) + (can_cut() ? 1 : 0);
  if (open_steps == 0 || stopping_ || run_.failed()) return;
  if (caller_ == Caller::asleep) {
    caller_ = Caller::called;
    return wake_caller_.notify_one();
  }
  if (now_ > called_at_ + tuning::longest_answer_seconds) expected_ = 0;
  const unsigned coming = expected_ + (caller_ == Caller::called ? 1 : 0);
  if (coming >= open_steps || working_ + coming >= throttle_.allowed()) return;
  if (idle_helpers_.empty()) {
    if (helpers_.size() + 1 == run_.threads()) return;
    idle_helpers_.reserve(run_.threads());  // so that a helper's return cannot throw
    idle_helpers_.push_back(helpers_.emplace_back(std::make_unique<HelperThread>()).get());
  }
  HelperThread& helper = *idle_helpers_.back();
  idle_helpers_.pop_back();
  ++expected_;
  called_at_ = now_;
  unlocked(lock, [&] { helper.start([this, &helper] { work_as_helper(helper); }); });
}

// Where workers deliver their own chunks, a long job is a single step, so it looks up now and then.
void JobRunner::call_for_help_within_job() {
  if (run_.threads() == 1 || run_.seconds() < next_call_within_job_) return;
  Lock lock(mutex_);
  update_throttle();
  next_call_within_job_ = std::max(alone_until_, now_ + tuning::slice_seconds);
  call_for_help(lock);
}

// A helper in the middle of a step notices only a failure of the run. So if the listing is dropped
// before its end, the run is made to fail.
void JobRunner::stop_helpers(Lock& lock) {
  if (std::exchange(stopping_, true)) return;
  if (!jobs_.all_ended())
    run_.fail(std::make_exception_ptr(Error(Error::Kind::cancelled, "cancelled")));
  wake_caller_.wait(lock, [this] { return working_ == 0; });
  lock.unlock();
  for (const auto& helper : helpers_) helper->join();
  lock.lock();
}

// A stall lasts until half the room is free again, so that no thread is woken for a single chunk.
void JobRunner::update_throttle() {
  now_ = run_.seconds();
  if (output_.bytes() <= sizes_.waiting_bytes(throttle_.allowed()) / 2) {
    stalled_ = false;
    throttle_.on_calm(now_);
  } else if (!has_room() && !std::exchange(stalled_, true)) {
    throttle_.on_stall(now_);
  }
}

void JobRunner::take_steps(Lock& lock, bool is_caller) {
  ++working_;
  assert(working_ <= run_.threads());
  // A thread keeps its worker from job to job, since the worker's tables are in its cache.
  Worker* own = nullptr;
  run_.guard([&] {
    while (!stopping_ && !(is_caller ? caller_is_done() : run_.failed())) {
      update_throttle();
      if (delivery_ == Delivery::pushed && can_deliver()) {
        deliver(lock);
        continue;
      }
      if (working_ > throttle_.allowed() || read_ahead_.is_used_up()) break;
      // A job is kept ready for each other thread, which would have to leave if it found none.
      const bool is_free = (own == nullptr || !own->has_job()) && workers_.paused() == 0;
      if (is_free && jobs_.waiting() < std::max(1U, working_ - 1) && can_cut()) {
        cut(lock);
        continue;
      }
      if (!take_oldest_job(own)) break;
      advance(*own, lock);
    }
    workers_.put_back(own);
  });
  --working_;
}

void JobRunner::deliver(Lock& lock) {
  delivering_ = true;
  const Chunk& chunk = *output_.front();
  call_for_help(lock);
  const bool delivered = unlocked(lock, [&] {
    if (delivery_ == Delivery::pushed) run_.poll();
    route_.deliver(chunk, 0);
  });
  if (!delivered) return;
  output_.pop();
  delivering_ = false;
}

void JobRunner::cut(Lock& lock) {
  jobs_.begin_cut();
  const std::uint64_t grain = route_.chunk_subsets > 0 ? route_.chunk_subsets : sizes_.grain();
  call_for_help(lock);
  kernels::NextJob next;
  if (unlocked(lock, [&] { next = jobs_.cut(grain); })) jobs_.end_cut(std::move(next));
}

void JobRunner::advance(Worker& worker, Lock& lock) {
  const double until = now_ < alone_until_ ? alone_until_ : now_ + tuning::slice_seconds;
  output_.lend_buffer(worker.output_buffer(), worker.index());
  call_for_help(lock);
  if (!unlocked(lock, [&] { worker.advance(until); })) return;
  Chunk* const chunk = worker.full_chunk();
  read_ahead_.record_step(chunk != nullptr ? static_cast<double>(chunk->bytes.size()) : 0);
  if (chunk != nullptr) output_.add(worker.job_number(), *chunk, worker.index());
  if (!worker.has_job()) {
    jobs_.end(worker.job());
    output_.close(worker.job_number());
    sizes_.record(worker.job_subsets(), worker.job_bytes());
    run_.add_share(worker.job().share * static_cast<double>(plan_.jobs.count));
  }
  if (caller_ == Caller::asleep && caller_is_done()) wake_caller_.notify_one();
}

bool JobRunner::may_go_on(const Worker* worker) const {
  return worker != nullptr && (has_room() || output_.awaits(worker->job_number()));
}

// Leaves `own` holding the oldest job that may go on: a paused one, its own, or else a new one.
bool JobRunner::take_oldest_job(Worker*& own) {
  const bool own_has_job = own != nullptr && own->has_job();
  const Worker* const paused = workers_.oldest_paused();
  if (may_go_on(paused) && (!own_has_job || paused->job_number() < own->job_number())) {
    workers_.put_back(std::exchange(own, workers_.take_oldest_paused()));
    return true;
  }
  if (own_has_job) return may_go_on(own);
  if (!can_start_job()) return false;
  if (own == nullptr) own = workers_.take_idle();
  own->start(jobs_.start(), output_.open());
  return true;
}

}  // namespace sumforge::engine
