#include "engine/search/driver.hpp"

#include "engine/execution/listing.hpp"
#include "engine/planning/slice.hpp"

namespace sumforge::engine {
namespace {

Ending run_into(Plan& plan, const MatchSink& sink, Run& run) {
  const std::function<void(const Block&)> take = [&](const Block& block) {
    if (!sink(block)) throw StopEarly{};
  };
  const bool is_complete = run_plan(plan, block_route(take, plan.words), true, run);
  run.restart_progress();
  return is_complete ? Ending::complete : Ending::stopped;
}

// Runs a kernel's jobs one after another, so none of them ever has to be waited for.
class InlineRunner final : public kernels::Emitter {
 public:
  InlineRunner(std::size_t words, const MatchSink& sink, Effort& effort)
      : Emitter(words), sink_(sink), effort_(effort), subset_(words) {
    write_to(subset_.data(), 1);
  }
  ~InlineRunner() override { effort_.run().add_explored(explored()); }

  void run(kernels::Kernel& kernel) {
    constexpr double job_steps = 1e4;
    for (kernels::NextJob next = kernel.next_job(1); !is_all_given(next);
         next = kernel.next_job(1)) {
      const auto* const job = std::get_if<kernels::Job>(&next);
      if (job == nullptr) continue;
      effort_.spend(job->builds_table ? 0 : job_steps + job->fixed_cost);
      step_cost_ = job->step_cost;
      job->run(0, *this);
      poll();
    }
  }

 private:
  void flush() override {
    write_to(subset_.data(), 1);
    if (!sink_({subset_, words()})) throw StopEarly{};
  }

  void poll() override {
    effort_.spend(step_cost_ * static_cast<double>(steps() - std::exchange(steps_paid_, steps())));
  }

  const MatchSink& sink_;
  Effort& effort_;
  Mask subset_;
  double step_cost_ = 1;
  std::uint64_t steps_paid_ = 0;
};

}  // namespace

kernels::ListSearch search_for_first(const kernels::Presolved& presolved, double wanted, Run& run,
                                     const kernels::ListSolver* solver,
                                     kernels::NearestWindow* nearest,
                                     kernels::JournalPage journal) {
  kernels::SolverContext context = solver_context(run);
  context.deciding_matches = wanted;
  context.nearest = nearest;
  context.journal = std::move(journal);
  kernels::ListSearch search(presolved, {.solver = solver, .observer = stats_observer(run)},
                             context);
  fit_to_free_memory(search, run);
  return search;
}

Ending search_on_threads(kernels::ListSearch search, std::uint64_t most, const MatchSink& sink,
                         Run& run) {
  const std::size_t words = search.planner().problem().words();
  const kernels::JournalPage journal = search.planner().context().journal;
  Plan plan{.kernel = std::move(search).kernel(), .words = words, .limit = most};
  if (journal) plan.bookmarks = std::make_unique<Bookmarks>(journal, run);
  return run_into(plan, sink, run);
}

Ending search_within(kernels::ListSearch search, const MatchSink& sink, Effort& effort) {
  InlineRunner runner(search.planner().problem().words(), sink, effort);
  const std::unique_ptr<kernels::Kernel> kernel = std::move(search).kernel();
  try {
    return effort.suffices(HUGE_VAL, [&] { runner.run(*kernel); }) ? Ending::complete
                                                                   : Ending::timed_out;
  } catch (const StopEarly&) {
    return Ending::stopped;
  }
}

Ending list_for(const CheckedQuery& checked, Purpose purpose, std::uint64_t most,
                const MatchSink& sink, Run& run) {
  Slice slice(find_algorithm("auto", checked));
  slice.purpose = purpose;
  slice.is_best_first = checked.objective && purpose == Purpose::ranking;
  if (most != kernels::unlimited) slice.most = most;
  Plan plan = make_plan(checked, slice, run);
  return run_into(plan, sink, run);
}

void list_all(const CheckedQuery& checked, const std::function<void(const Block&)>& sink,
              Run& run) {
  const auto take = [&](const Block& block) {
    sink(block);
    return true;
  };
  list_for(checked, Purpose::internal, kernels::unlimited, take, run);
}

bool is_proved_empty(const CheckedQuery& checked, double steps, Run& run) {
  const kernels::Presolved& presolved = checked.presolved(run);
  if (presolved.problem.hopeless()) return true;
  const std::function<void()> poll = [&run] { run.poll(); };
  Effort effort(steps, run, poll);
  kernels::ListSearch search = search_for_first(presolved, 1, run);
  return search.cost(1, steps).bytes <= run.memory() &&
         search_within(
             std::move(search), [](const Block&) { return false; }, effort) == Ending::complete;
}

}  // namespace sumforge::engine
