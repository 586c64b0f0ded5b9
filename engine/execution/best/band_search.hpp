// The jobs that search one band of costs, by the walk or by the list solvers.
#pragma once

#include <atomic>
#include <deque>

#include "kernels/lists/best/found_subsets.hpp"
#include "kernels/lists/planner/any_search.hpp"

namespace sumforge::engine {

/// Keeps the subsets that the jobs of a band find, and tells them to give up if it is too much.
class Harvest {
 public:
  struct Limits {
    double subsets;
    double bytes;
    /// In steps of about a nanosecond.
    double steps;
  };
  /// A job ends itself with this, once a limit is passed.
  struct GiveUp {};
  static void until_given_up(auto work) {
    try {
      work();
    } catch (const GiveUp&) {
      return;
    }
  }

  Harvest(kernels::PricedProblems problems, kernels::Sums costs, Limits limits)
      : problems_(std::move(problems)), costs_(costs), limits_(limits) {}

  /// Returns the place for the next job's subsets.
  kernels::FoundSubsets& open() { return by_job_.emplace_back(problems_, costs_); }
  /// Any job may report what it has added. Throws GiveUp.
  void report(double subsets, double bytes, double steps);

  bool is_too_large() const { return subsets_ > limits_.subsets || bytes_ > limits_.bytes; }
  bool is_given_up() const { return is_too_large() || steps_ > limits_.steps; }
  double steps() const { return steps_; }

  /// Returns the subsets of all jobs in the jobs' order, once those have ended.
  kernels::FoundSubsets take();

 private:
  kernels::PricedProblems problems_;
  kernels::Sums costs_;
  Limits limits_;
  std::deque<kernels::FoundSubsets> by_job_;
  std::atomic<double> subsets_ = 0;
  std::atomic<double> bytes_ = 0;
  std::atomic<double> steps_ = 0;
};

struct BandMethod {
  /// If this is set, the list solvers search. Otherwise the walk does.
  std::optional<kernels::SearchSettings> lists;
  /// The walk is cut into about so many jobs.
  std::size_t parts = 1;
};

class BandSearch {
 public:
  /// Without a harvest, the jobs emit the subsets as they find them.
  BandSearch(kernels::PricedProblems problems, kernels::Sums costs, BandMethod method,
             Harvest* harvest, kernels::SolverContext context);

  /// Gives jobs as Kernel::next_job() does. They have all ended before it says that there are no
  /// more.
  kernels::NextJob next_job(std::uint64_t grain);
  /// Returns how many subsets the jobs have emitted.
  double emitted() const { return static_cast<double>(emitted_); }

 private:
  void begin_problem();
  kernels::Job walking_job(kernels::WalkPart part);
  kernels::Job harvesting(kernels::Job job);
  kernels::Job counting(kernels::Job job);

  kernels::PricedProblems problems_;
  kernels::Sums costs_;
  BandMethod method_;
  Harvest* harvest_;
  kernels::SolverContext context_;

  /// This is the index of the problem that is being searched, or is next.
  std::size_t current_ = 0;
  enum class Phase { before, giving_jobs, waiting } phase_ = Phase::before;
  std::unique_ptr<kernels::Kernel> solvers_;
  std::shared_ptr<const kernels::Band> band_;
  std::deque<kernels::WalkPart> parts_;
  std::atomic<std::uint64_t> emitted_ = 0;
};

}  // namespace sumforge::engine
