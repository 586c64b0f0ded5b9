// Emitters that stand between a solver and its job's own Emitter, and see each subset on its way.
#pragma once

#include <utility>

#include "kernels/kernel.hpp"

namespace sumforge::kernels {

/// Takes a solver's subsets a block at a time, and passes its counts of work on to the job.
class Relay : public Emitter {
 public:
  /// A block of this many subsets makes a flush rare, in little of the level 1 cache.
  static constexpr std::size_t usual_block = 64;

  Relay(Emitter& job, std::size_t block_subsets)
      : Emitter(job.words()), job_(job), block_(block_subsets * words()) {
    write_to(block_.data(), block_subsets);
  }

  /// Passes on all that is pending. Whoever made the relay calls this when the solver has ended.
  void finish() {
    flush();
    const std::uint64_t candidates = explored() - std::exchange(explored_passed_, explored());
    const std::uint64_t all_steps = steps() - std::exchange(steps_passed_, steps());
    job_.explore(candidates);
    job_.work(all_steps - candidates);
  }

 protected:
  void poll() override { finish(); }

  /// Calls `visit` with each subset in the block, and empties the block.
  template <class Visit>
  void drain(Visit visit) {
    const std::size_t size = words();
    const MaskView subsets(block_.data(), filled() * size);
    write_to(block_.data(), block_.size() / size);
    for (std::size_t first = 0; first < subsets.size(); first += size)
      visit(subsets.subspan(first, size));
  }

  Emitter& job() const { return job_; }

 private:
  Emitter& job_;
  Mask block_;
  std::uint64_t explored_passed_ = 0;
  std::uint64_t steps_passed_ = 0;
};

/// Passes on the subsets for which `keeps` returns true. Each test counts as `steps_each` steps.
template <class Test>
class Filter final : public Relay {
 public:
  Filter(Emitter& job, Test keeps, std::uint64_t steps_each)
      : Relay(job, usual_block), keeps_(std::move(keeps)), steps_each_(steps_each) {}

 private:
  void flush() override {
    const std::uint64_t tests = filled();
    drain([this](MaskView subset) {
      if (keeps_(subset)) job().emit(subset);
    });
    job().work(tests * steps_each_);
  }

  Test keeps_;
  std::uint64_t steps_each_;
};

/// Returns the same job, but emitting only the subsets for which `keeps` returns true.
template <class Test>
Job filtered(Job job, Test keeps, std::uint64_t steps_each = 0) {
  job.run = [run = std::move(job.run), keeps = std::move(keeps), steps_each](unsigned worker,
                                                                             Emitter& out) {
    Filter filter(out, keeps, steps_each);
    run(worker, filter);
    filter.finish();
  };
  return job;
}

}  // namespace sumforge::kernels
