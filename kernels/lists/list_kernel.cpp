#include "kernels/lists/list_kernel.hpp"

#include <string>

#include "kernels/lists/column_filter.hpp"
#include "kernels/lists/depth_first.hpp"

namespace sumforge::kernels {
namespace {

// Two stages may run together if their tables take no more than this. Otherwise threads idle while
// the last jobs of the first end, which is short against building tables of that size.
constexpr double most_overlapping_bytes = 4e6;

JobSource filtered(JobSource search, std::shared_ptr<const ReducedProblem> reduced) {
  return [search = std::move(search), reduced = std::move(reduced)] {
    std::optional<Job> job = search();
    if (!job) return job;
    job->run = [run = std::move(job->run), reduced](unsigned worker, Emitter& out) {
      ColumnFilter filter(*reduced, out);
      run(worker, filter);
      filter.poll();
    };
    return job;
  };
}

class ListKernel final : public Kernel {
 public:
  ListKernel(ListPlanner planner, const ListingCost& expected)
      : planner_(std::move(planner)),
        whole_(planner_.cost(HUGE_VAL, astronomic_steps)),
        emits_steadily_(expected.solver->emits_steadily && planner_.problem().also.empty()),
        left_(planner_.stages()) {
    if (const Stage* first = next_stage()) begin(*first);
  }

  NextJob next_job(std::uint64_t /*grain*/) override {
    while (true) {
      if (step_ < work_.tables.size()) return next_table_job();
      work_.tables.clear();  // and with them the memory that only building needs
      if (std::optional<Job> job = work_.search ? work_.search() : std::nullopt) {
        job->share *= share_;
        return std::move(*job);
      }
      work_.search = nullptr;
      const Stage* const stage = next_stage();
      if (stage == nullptr) return NoJob::all_given;
      // Waiting also lets all the earlier output through before a stage that does not fit is
      // refused.
      const double most = std::min(most_overlapping_bytes, planner_.context().supervisor.memory());
      if (held_bytes_ && *held_bytes_ + stage->cost.bytes > most) {
        held_bytes_.reset();
        return NoJob::until_all_are_delivered;
      }
      begin(*stage);
    }
  }

  double bytes() const override { return whole_.bytes; }
  bool emits_steadily() const override { return emits_steadily_; }
  std::string decisions() const override { return whole_.decisions; }

 private:
  // Null if no length is left that can have subsets.
  const Stage* next_stage() {
    while (!left_.empty() && !planner_.stage(left_.lo)) ++left_.lo;
    return left_.empty() ? nullptr : &*planner_.stage(left_.lo);
  }

  void begin(const Stage& stage) {
    const bool has_smaller = planner_.is_told() && stage.solver != &depth_first;
    planner_.context().supervisor.require(stage.cost.bytes,
                                          "the tables of '" + std::string(stage.solver->name) +
                                              (has_smaller ? "'; 'dfs' needs the least" : "'"));
    held_bytes_ = stage.cost.bytes;
    share_ = whole_.steps < astronomic_steps || planner_.stages().single()
                 ? stage.steps(HUGE_VAL) / whole_.steps
                 : 0;
    const auto reduced = planner_.reduced(left_.lo++);
    work_ = stage.solver->start(reduced, planner_.context());
    if (reduced->needs_filter() && !stage.solver->meets_further_sums)
      work_.search = filtered(std::move(work_.search), reduced);
    step_ = part_ = 0;
  }

  // A step's parts, and then the wait for them.
  NextJob next_table_job() {
    const BuildStep& step = work_.tables[step_];
    if (part_ == step.parts) {
      ++step_;
      part_ = 0;
      return NoJob::until_tables_are_built;
    }
    return Job{.run = [&step, part = part_++](unsigned /*worker*/, Emitter&) { step.run(part); },
               .builds_table = true};
  }

  ListPlanner planner_;
  ListingCost whole_;
  bool emits_steadily_;
  /// The lengths whose stages have not begun.
  Lengths left_;

  SolverWork work_;
  std::size_t step_ = 0;
  std::size_t part_ = 0;
  /// The current stage's share of all the work, or zero if that cannot be told.
  double share_ = 0;
  /// The tables of the latest stage, while jobs that hold them may be running.
  std::optional<double> held_bytes_;
};

}  // namespace

std::unique_ptr<Kernel> make_list_kernel(ListPlanner planner, const ListingCost& expected) {
  return std::make_unique<ListKernel>(std::move(planner), expected);
}

}  // namespace sumforge::kernels
