#include "engine/execution/best/band_search.hpp"

#include "kernels/lists/model/relay.hpp"

namespace sumforge::engine {
namespace {

using kernels::Departure;
using kernels::Emitter;
using kernels::FoundSubsets;
using kernels::Job;
using kernels::NoJob;
using kernels::Sum;

// One job's share of a harvest.
class JobHarvest {
 public:
  JobHarvest(Harvest& harvest, FoundSubsets& found, std::size_t problem)
      : harvest_(harvest), found_(found), problem_(problem) {}

  void add(auto... subset) { found_.add(problem_, subset...); }

  void report(double steps) {
    const auto subsets = static_cast<double>(found_.size());
    harvest_.report(subsets - std::exchange(subsets_, subsets),
                    found_.bytes() - std::exchange(bytes_, found_.bytes()), steps);
  }

 private:
  Harvest& harvest_;
  FoundSubsets& found_;
  std::size_t problem_;
  double subsets_ = 0;
  double bytes_ = 0;
};

struct HarvestingSink {
  void take(Sum cost, std::span<const Departure> path) { harvest.add(cost, path); }
  void work(std::uint64_t nodes) {
    harvest.report(kernels::steps_per_node * static_cast<double>(nodes));
    out.explore(nodes);
  }

  JobHarvest harvest;
  Emitter& out;
};

struct EmittingSink {
  void take(Sum /*cost*/, std::span<const Departure> path) {
    priced.write(path, {out.next(), out.words()});
    out.commit(1);
  }
  void work(std::uint64_t nodes) { out.explore(nodes); }

  const kernels::PricedProblem& priced;
  Emitter& out;
};

// Takes a list solver's subsets into a harvest.
class HarvestingRelay final : public kernels::Relay {
 public:
  HarvestingRelay(Emitter& job, JobHarvest harvest, double step_cost)
      : Relay(job, usual_block), harvest_(harvest), step_cost_(step_cost) {}

 private:
  void flush() override {
    job().work(filled() * words() * kernels::word_bits);
    drain([this](kernels::MaskView subset) { harvest_.add(subset); });
    harvest_.report(step_cost_ * static_cast<double>(steps() - std::exchange(reported_, steps())));
  }

  JobHarvest harvest_;
  double step_cost_;
  std::uint64_t reported_ = 0;
};

}  // namespace

void Harvest::report(double subsets, double bytes, double steps) {
  subsets_ += subsets;
  bytes_ += bytes;
  steps_ += steps;
  if (is_given_up()) throw GiveUp{};
}

FoundSubsets Harvest::take() {
  if (by_job_.empty()) open();
  FoundSubsets all = std::move(by_job_.front());
  for (by_job_.pop_front(); !by_job_.empty(); by_job_.pop_front()) all.append(by_job_.front());
  return all;
}

BandSearch::BandSearch(kernels::PricedProblems problems, kernels::Sums costs, BandMethod method,
                       Harvest* harvest, kernels::SolverContext context)
    : problems_(std::move(problems)),
      costs_(costs),
      method_(std::move(method)),
      harvest_(harvest),
      context_(std::move(context)) {}

kernels::NextJob BandSearch::next_job(std::uint64_t grain) {
  const bool is_given_up = harvest_ != nullptr && harvest_->is_given_up();
  if (phase_ == Phase::waiting) {
    solvers_.reset();
    ++current_;
    phase_ = Phase::before;
  }
  if (phase_ == Phase::before) {
    if (current_ == problems_.size() || is_given_up) return NoJob::all_given;
    begin_problem();
  }
  if (!is_given_up && !parts_.empty()) {
    Job job = walking_job(std::move(parts_.front()));
    parts_.pop_front();
    return harvest_ != nullptr ? job : counting(std::move(job));
  }
  if (!is_given_up && solvers_) {
    kernels::NextJob next = solvers_->next_job(grain);
    Job* const job = std::get_if<Job>(&next);
    if (job != nullptr) job->share = 0;
    if (job != nullptr && !job->builds_table && !job->is_idle)
      return harvest_ != nullptr ? harvesting(std::move(*job)) : counting(std::move(*job));
    if (!is_all_given(next)) return next;
  }
  phase_ = Phase::waiting;
  return NoJob::until_all_are_delivered;
}

void BandSearch::begin_problem() {
  phase_ = Phase::giving_jobs;
  const kernels::PricedProblem& priced = *problems_[current_];
  const kernels::Sums costs = priced.possible(costs_);
  if (costs.empty()) return;
  if (method_.lists) {
    solvers_ = search_of(priced.band(costs), *method_.lists, context_);
    return;
  }
  band_ = std::make_shared<const kernels::Band>(priced, costs);
  std::ranges::move(band_->parts(method_.parts), std::back_inserter(parts_));
}

Job BandSearch::walking_job(kernels::WalkPart part) {
  if (harvest_ == nullptr) {
    return {[priced = problems_[current_], band = band_, part = std::move(part)](unsigned,
                                                                                 Emitter& out) {
      EmittingSink sink{*priced, out};
      kernels::BandWalk(*band, sink).run(part);
    }};
  }
  const JobHarvest harvest(*harvest_, harvest_->open(), current_);
  return {[harvest, band = band_, part = std::move(part)](unsigned, Emitter& out) {
    HarvestingSink sink{harvest, out};
    Harvest::until_given_up([&] { kernels::BandWalk(*band, sink).run(part); });
  }};
}

Job BandSearch::harvesting(Job job) {
  const JobHarvest harvest(*harvest_, harvest_->open(), current_);
  job.run = [harvest, run = std::move(job.run), step_cost = job.step_cost](unsigned worker,
                                                                           Emitter& out) {
    HarvestingRelay relay(out, harvest, step_cost);
    Harvest::until_given_up([&] {
      run(worker, relay);
      relay.finish();
    });
  };
  return job;
}

Job BandSearch::counting(Job job) {
  job.run = [this, run = std::move(job.run)](unsigned worker, Emitter& out) {
    const std::uint64_t before = out.committed();
    run(worker, out);
    emitted_ += out.committed() - before;
  };
  return job;
}

}  // namespace sumforge::engine
