#include "engine/execution/job_sizes.hpp"

#include "engine/execution/tuning.hpp"

namespace sumforge::engine {
namespace {

// Until a job has shown what its subsets take: a line of text for each word of a mask.
constexpr double assumed_bytes_per_word = 64;

// The weight of the last job in the running means. More follows a drift sooner, and makes the
// jobs' sizes less even.
constexpr double last_job_weight = 0.25;

}  // namespace

JobSizes::JobSizes(const Plan& plan, double least_waiting_bytes, const Run& run)
    : alone_(run.threads() == 1),
      words_(static_cast<double>(plan.words)),
      spare_bytes_(std::max(0.0, run.memory() - plan.kernel->bytes())),
      whole_job_bytes_(plan.kernel->largest_job() * assumed_bytes_per_word * words_),
      least_waiting_bytes_(least_waiting_bytes),
      most_waiting_bytes_(std::min(
          tuning::waiting_share_of_memory * spare_bytes_,
          run.threads() * std::max(whole_job_bytes_, tuning::waiting_jobs_per_thread *
                                                         tuning::largest_waiting_job_bytes))) {}

void JobSizes::record(double subsets, double bytes) {
  if (subsets == 0) return;
  subsets_ += last_job_weight * (subsets - subsets_);
  bytes_ += last_job_weight * (bytes - bytes_);
}

std::uint64_t JobSizes::grain() const {
  if (alone_) return kernels::unlimited;
  const double subset_bytes = subsets_ > 0 ? bytes_ / subsets_ : assumed_bytes_per_word * words_;
  const double least_bytes = words_ * tuning::job_bytes / tuning::job_words;
  return 1 + static_cast<std::uint64_t>(tuning::job_bytes / std::max(subset_bytes, least_bytes));
}

double JobSizes::waiting_bytes(unsigned threads) const {
  const double job =
      std::clamp<double>(bytes_, tuning::job_bytes, tuning::largest_waiting_job_bytes);
  const double for_each = std::max(tuning::waiting_jobs_per_thread * job, whole_job_bytes_);
  return std::min(most_waiting_bytes_, std::max(least_waiting_bytes_, threads * for_each));
}

}  // namespace sumforge::engine
