#include "engine/execution/job_queue.hpp"

#include <cassert>

namespace sumforge::engine {

using kernels::Job;
using kernels::NoJob;

bool JobQueue::can_cut(bool all_delivered) const {
  if (cutting_) return false;
  if (no_job_ == NoJob::until_tables_are_built) return unended_tables_ == 0;
  if (no_job_ == NoJob::until_all_are_delivered) return unended_ == 0 && all_delivered;
  return no_job_ != NoJob::all_given;
}

kernels::NextJob JobQueue::cut(std::uint64_t grain) {
  while (true) {
    kernels::NextJob next = plan_.kernel->next_job(grain);
    Job* const job = std::get_if<Job>(&next);
    if (plan_.bookmarks && is_all_given(next)) plan_.bookmarks->require_start_reached();
    if (job == nullptr || job->builds_table) return next;
    if (job->is_idle || dealt_++ % plan_.jobs.count == plan_.jobs.index) {
      if (!plan_.bookmarks) job->on_delivered = nullptr;
      if (!plan_.bookmarks || !plan_.bookmarks->passes_over(*job)) return next;
      run_.add_share(job->share * static_cast<double>(plan_.jobs.count));
    }
    run_.poll();
  }
}

void JobQueue::end_cut(kernels::NextJob next) {
  assert(cutting_);
  cutting_ = false;
  if (const NoJob* const reason = std::get_if<NoJob>(&next)) {
    no_job_ = *reason;
    return;
  }
  no_job_.reset();
  const Job& job = waiting_.emplace_back(std::get<Job>(std::move(next)));
  ++unended_;
  unended_tables_ += job.builds_table ? 1 : 0;
}

bool JobQueue::can_start() const {
  if (waiting_.empty()) return false;
  const bool none_running = unended_ == waiting_.size();
  const double bytes = waiting_.front().bytes;
  return none_running || bytes == 0 || held_bytes_ + bytes <= memory_;
}

Job JobQueue::start() {
  assert(can_start());
  Job job = std::move(waiting_.front());
  waiting_.pop_front();
  held_bytes_ += job.bytes;
  return job;
}

void JobQueue::end(const Job& job) {
  assert(unended_ > waiting_.size());
  --unended_;
  unended_tables_ -= job.builds_table ? 1 : 0;
  held_bytes_ -= job.bytes;
}

}  // namespace sumforge::engine
