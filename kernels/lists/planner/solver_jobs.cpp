#include "kernels/lists/planner/solver_jobs.hpp"

#include <stdexcept>

namespace sumforge::kernels {
namespace {

// Returns the time to decode a subset and to check it against the further sums.
double filter_cost(const ReducedProblem& reduced) {
  constexpr double steps_per_subset = 40;
  constexpr double steps_per_member = 2.5;
  const Length members =
      length_of(reduced.base) + (reduced.by_length ? reduced.length() : reduced.size() / 4);
  return steps_per_subset + steps_per_member * static_cast<double>(members);
}

class SolverJobs {
 public:
  SolverJobs(const Forecast& forecast, ReducedPointer reduced, const SolverContext& context)
      : solver_(*forecast.solver),
        cost_(forecast.cost),
        reduced_(std::move(reduced)),
        context_(context) {}

  NextJob next() {
    if (!std::exchange(is_announced_, true)) return idle_job(cost_.setup);
    if (!work_) work_ = solver_.start(reduced_, cost_, context_);
    if (part_ == 0) rethrow_failure();
    if (step_ < work_->tables.size()) return next_table_job(work_->tables[step_]);
    work_->tables.clear();  // and with them the memory that only building needs
    std::optional<Job> job = work_->search();
    if (!job) return begin_next_phase();
    const auto columns = static_cast<double>(reduced_->also.size());
    job->step_cost = solver_.step_cost + solver_.step_cost_per_column * columns;
    if (!reduced_->needs_filter() || solver_.meets_further_sums) return std::move(*job);
    const auto steps_each = static_cast<std::uint64_t>(filter_cost(*reduced_) / job->step_cost);
    return filtered(
        std::move(*job),
        [reduced = reduced_](MaskView subset) { return meets(reduced->also, subset); }, steps_each);
  }

 private:
  NextJob begin_next_phase() {
    std::optional<SolverWork> next = work_->next_phase ? work_->next_phase() : std::nullopt;
    if (!next) return NoJob::all_given;
    work_ = std::move(next);
    step_ = 0;
    return idle_job(work_->setup_steps);
  }

  // Gives a step's parts, and then waits for them.
  NextJob next_table_job(const BuildStep& step) {
    if (part_ == step.parts) {
      ++step_;
      part_ = 0;
      return NoJob::until_tables_are_built;
    }
    if (part_ == 0) failures_.assign(step.parts, nullptr);
    const auto build = [&step, part = part_, &failure = failures_[part_]](unsigned, Emitter&) {
      try {
        step.run(part);
      } catch (const std::range_error&) {
        failure = std::current_exception();
      }
    };
    ++part_;
    return Job{.run = build, .builds_table = true};
  }

  void rethrow_failure() const {
    for (const std::exception_ptr& failure : failures_) {
      if (failure) std::rethrow_exception(failure);
    }
  }

  const ListSolver& solver_;
  SolverCost cost_;
  bool is_announced_ = false;
  ReducedPointer reduced_;
  SolverContext context_;
  std::optional<SolverWork> work_;
  std::size_t step_ = 0;
  std::size_t part_ = 0;
  /// Each part of the latest step has a place of its own here, since the parts run side by side.
  std::vector<std::exception_ptr> failures_;
};

}  // namespace

JobStream solver_jobs(const Forecast& forecast, ReducedPointer reduced,
                      const SolverContext& context) {
  return [jobs = std::make_shared<SolverJobs>(forecast, std::move(reduced), context)] {
    return jobs->next();
  };
}

}  // namespace sumforge::kernels
