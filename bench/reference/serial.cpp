// The parts of a parallel run that more cores would not shorten.
//
// The listing runs as it would on many threads, but no second one ever comes. So all its steps are
// taken in turn, and each can be timed.
#include <fcntl.h>
#include <oneapi/tbb/global_control.h>

#include <sumforge/listing.hpp>

#include "engine/execution/layers/generator.hpp"
#include "engine/execution/listing.hpp"
#include "engine/writing/file.hpp"
#include "engine/writing/formats.hpp"
#include "reference.hpp"

namespace sumforge::reference {
namespace {

// Adds up the time of each kind of work. Work that is nested in other work counts only as itself.
class Stopwatch {
 public:
  enum Kind {
    /// What only one thread can do at a time: planning, cutting, delivering and clearing away.
    serial,
    /// The runner's choice of each step, of which a part is under its lock.
    scheduling,
    parallel,
  };

  /// Returns the time of that kind in `work`.
  template <class Work>
  double time(Kind kind, Work work) {
    const Kind outer = switch_to(kind);
    const double before = seconds_[kind];
    work();
    switch_to(outer);
    return seconds_[kind] - before;
  }

  /// Returns the kind before.
  Kind switch_to(Kind kind) {
    if (kind == kind_) return kind;
    const Clock::time_point now = Clock::now();
    seconds_[kind_] += std::chrono::duration<double>(now - std::exchange(since_, now)).count();
    return std::exchange(kind_, kind);
  }

  double seconds(Kind kind) const { return seconds_[kind]; }

 private:
  using Clock = std::chrono::steady_clock;

  Kind kind_ = serial;
  Clock::time_point since_ = Clock::now();
  std::array<double, 3> seconds_{};
};

struct JobTimes {
  /// The steps of building a table that had only one job.
  double lone_steps = 0;
  /// The longest chain of jobs that wait for each other, up to the listing's own.
  double building = 0;
  double longest_listing_job = 0;
  /// From the first task of the layer graph to its last.
  double in_graph = 0;
};

class TimedKernel final : public kernels::Kernel {
 public:
  TimedKernel(std::unique_ptr<Kernel> kernel, Stopwatch& watch, JobTimes& times)
      : kernel_(std::move(kernel)), watch_(watch), times_(times) {}

  kernels::NextJob next_job(std::uint64_t grain) override {
    if (std::exchange(step_has_ended_, false)) {
      (step_jobs_ == 1 ? times_.lone_steps : times_.building) += longest_in_step_;
      longest_in_step_ = 0;
      step_jobs_ = 0;
    }
    kernels::NextJob next;
    watch_.time(Stopwatch::serial, [&] { next = kernel_->next_job(grain); });
    if (auto* const job = std::get_if<kernels::Job>(&next)) {
      step_jobs_ += job->builds_table ? 1 : 0;
      job->run = [this, run = std::move(job->run),
                  &longest = job->builds_table ? longest_in_step_ : times_.longest_listing_job](
                     unsigned worker, kernels::Emitter& out) {
        longest = std::max(longest, watch_.time(Stopwatch::parallel, [&] { run(worker, out); }));
      };
    } else {
      step_has_ended_ = true;
    }
    return next;
  }

  double largest_job() const override { return kernel_->largest_job(); }
  double bytes() const override { return kernel_->bytes(); }

 private:
  std::unique_ptr<Kernel> kernel_;
  Stopwatch& watch_;
  JobTimes& times_;
  bool step_has_ended_ = false;
  std::size_t step_jobs_ = 0;
  double longest_in_step_ = 0;
};

engine::Plan timed_layers(const engine::CheckedQuery& checked, kernels::Generator generator,
                          engine::Run& run, JobTimes& times) {
  // The tasks lie in one array, whose first comes before all others. Each thread of the graph
  // passes on its own messages, so all the time from the first task to the last is parallel.
  const engine::LayerTask* first = nullptr;
  double began = 0;
  std::vector<double> ends;  // as they would be with no lack of cores
  const auto around = [&](const engine::LayerTask& task, const std::function<void()>& work) {
    if (first == nullptr) std::tie(first, began) = std::pair(&task, run.seconds());
    const auto index = static_cast<std::size_t>(&task - first);
    ends.resize(std::max(ends.size(), index + 1));
    for (const std::size_t earlier : task.after) ends[index] = std::max(ends[index], ends[earlier]);
    const double start = run.seconds();
    work();
    ends[index] += run.seconds() - start;
    times.building = std::max(times.building, ends[index]);
    times.in_graph = run.seconds() - began;
  };
  return {generate_layers(checked.problem, generator, {}, run, around), checked.words()};
}

void run_timed(const Query& query, const Layout& layout, engine::Run& run, Stopwatch& watch,
               JobTimes& times) {
  const engine::CheckedQuery checked(query);
  const std::string& algorithm = run.options().algorithm;
  engine::Plan plan =
      algorithm == "sdg" ? timed_layers(checked, kernels::Generator::sdg, run, times)
      : algorithm == "ldg"
          ? timed_layers(checked, kernels::Generator::ldg, run, times)
          : make_plan(checked, engine::Slice(checked, run, engine::output_of(layout)), run);
  plan.kernel = std::make_unique<TimedKernel>(std::move(plan.kernel), watch, times);

  engine::File nowhere("/dev/null", O_WRONLY);
  const ByteSink sink = [&](std::string_view bytes) { nowhere.write(bytes); };
  engine::Written written;
  engine::Route route = engine::Writer(checked, layout, run).route(sink, written);
  route.encode = [&watch, encode = route.encode](const Block& block, engine::Chunk& chunk) {
    watch.time(Stopwatch::parallel, [&] { encode(block, chunk); });
  };
  if (route.pack) {
    route.pack = [&watch, pack = route.pack](std::string_view bytes, engine::Buffer& out) {
      watch.time(Stopwatch::parallel, [&] { pack(bytes, out); });
    };
  }
  route.deliver = [&watch, deliver = route.deliver](const engine::Chunk& chunk, unsigned worker) {
    watch.time(Stopwatch::serial, [&] { deliver(chunk, worker); });
  };
  watch.time(Stopwatch::scheduling, [&] { run_plan(plan, route, true, run); });
}

}  // namespace

void serial_part(benchmark::State& state, Numbers numbers) {
  constexpr std::size_t before_values = 6;
  if (numbers.size() < before_values)
    throw std::invalid_argument("serial takes ALGORITHM TEXT N SUM SHORTEST LONGEST VALUE...");
  const std::string algorithm = algorithms().at(static_cast<std::size_t>(numbers[0]));
  const Layout layout{.format = numbers[1] != 0 ? Format::text : Format::digest,
                      .compress = numbers[1] == 2};
  Query query{.n = static_cast<std::uint32_t>(numbers[2]),
              .values = {numbers.begin() + before_values, numbers.end()}};
  if (numbers[3] >= 0) query.sum = numbers[3];
  if (numbers[4] >= 0) query.length = {numbers[4], numbers[5]};

  // The run plans for many threads, and then TBB is left with none to give it.
  constexpr unsigned cores = 64;
  using tbb::global_control;
  const global_control many_threads(global_control::max_allowed_parallelism, cores);
  engine::Run run({.algorithm = algorithm, .threads = cores});
  const global_control no_worker(global_control::max_allowed_parallelism, 1);
  while (state.KeepRunning()) {
    Stopwatch watch;
    JobTimes times;
    run_timed(query, layout, run, watch, times);
    watch.switch_to(Stopwatch::parallel);  // which books the last serial stretch
    state.SetIterationTime(watch.seconds(Stopwatch::serial) - times.in_graph + times.lone_steps);
    state.SetLabel(fmt::format("{} {} {} {}", run.subsets(), watch.seconds(Stopwatch::scheduling),
                               times.building + times.longest_listing_job,
                               watch.seconds(Stopwatch::parallel)));
  }
}

}  // namespace sumforge::reference
