#include "engine/execution/best/incumbents.hpp"

#include "kernels/lists/model/relay.hpp"

namespace sumforge::engine {
namespace {

// The list solvers dive into the fewest variables of least loss that are estimated to have so many
// subsets.
constexpr double subsets_of_a_core = 1e4;

}  // namespace

// This makes the walk a branch and bound: each subset that is kept may lower the wanted costs.
class Incumbents::WalkSink {
 public:
  WalkSink(Incumbents& incumbents, const kernels::PricedProblem& priced, double steps,
           kernels::Emitter& out)
      : incumbents_(incumbents),
        priced_(priced),
        band_(priced, priced.possible(incumbents.wanted())),
        walk_(band_, *this),
        steps_left_(steps),
        out_(out) {}

  void run() { walk_.run(band_.whole()); }

  void take(kernels::Sum cost, std::span<const kernels::Departure> path) {
    kernels::Mask mask(out_.words());
    priced_.write(path, mask);
    incumbents_.offer(cost, mask);
    walk_.want_at_most(incumbents_.wanted().hi);
  }

  void work(std::uint64_t nodes) {
    out_.explore(nodes);
    if ((steps_left_ -= kernels::steps_per_node * static_cast<double>(nodes)) < 0)
      throw Harvest::GiveUp{};
  }

 private:
  Incumbents& incumbents_;
  const kernels::PricedProblem& priced_;
  kernels::Band band_;
  kernels::BandWalk<WalkSink> walk_;
  double steps_left_;
  kernels::Emitter& out_;
};

// Runs the jobs of the list solvers one after another, within a job of the listing.
class Incumbents::SolverSink final : public kernels::Relay {
 public:
  SolverSink(Incumbents& incumbents, const kernels::LinearCost& cost, double steps,
             kernels::Emitter& out)
      : Relay(out, 1), incumbents_(incumbents), cost_(cost), steps_left_(steps) {}

  void run(kernels::Kernel& solvers) {
    for (kernels::NextJob next = solvers.next_job(1); !is_all_given(next);
         next = solvers.next_job(1)) {
      const auto* const job = std::get_if<kernels::Job>(&next);
      if (job == nullptr) continue;
      steps_left_ -= job->fixed_cost;
      step_cost_ = job->step_cost;
      job->run(0, *this);
      finish();
    }
  }

 private:
  void flush() override {
    constexpr double steps_per_subset = 100;
    steps_left_ -= steps_per_subset * static_cast<double>(filled()) +
                   step_cost_ * static_cast<double>(steps() - std::exchange(paid_, steps()));
    drain([this](kernels::MaskView subset) { incumbents_.offer(cost_.of(subset), subset); });
    if (steps_left_ < 0) throw Harvest::GiveUp{};
  }

  Incumbents& incumbents_;
  const kernels::LinearCost& cost_;
  double steps_left_;
  double step_cost_ = 1;
  std::uint64_t paid_ = 0;
};

void Incumbents::narrow(kernels::Sums costs, std::size_t most) {
  costs_ = costs;
  most_ = most;
  std::erase_if(best_, [&](const auto& known) { return !costs.contains(known.first); });
  while (best_.size() > most) best_.erase(std::prev(best_.end()));
}

void Incumbents::offer(kernels::Sum cost, kernels::MaskView subset) {
  if (!wanted().contains(cost)) return;
  best_.emplace(cost, kernels::Mask(subset.begin(), subset.end()));
  if (best_.size() > most_) best_.erase(std::prev(best_.end()));
}

void Incumbents::offer_cheapest(kernels::FoundSubsets found, std::size_t words) {
  found.keep_cheapest(most_);
  kernels::Mask subset(words);
  for (std::size_t i = 0; i < found.size(); ++i) {
    found.write(i, subset);
    offer(found.cost_of(i), subset);
  }
}

kernels::Sums Incumbents::wanted() const {
  return best_.empty() || best_.size() < most_
             ? costs_
             : kernels::Sums{costs_.lo, best_.rbegin()->first - 1};
}

void Incumbents::dive_by_lists(const kernels::PricedProblem& priced, double steps,
                               const kernels::SolverContext& context, kernels::Emitter& out) {
  std::size_t free = 1;
  for (; free < priced.variables().size() &&
         expected_matches(priced.band(costs_, free), context) < subsets_of_a_core;
       free += 1 + free / 8)
    context.supervisor.poll();
  const kernels::Problem core = priced.band(costs_, free);
  if (cost_of_search(core, {}, context).bytes > context.supervisor.memory() / 2) return;
  const std::unique_ptr<kernels::Kernel> solvers = search_of(core, {}, context);
  Harvest::until_given_up([&] { SolverSink(*this, priced.cost(), steps, out).run(*solvers); });
}

kernels::Job Incumbents::dive(kernels::PricedProblems problems, double steps,
                              kernels::SolverContext context) {
  return {[this, problems = std::move(problems), steps, context = std::move(context)](
              unsigned /*worker*/, kernels::Emitter& out) {
    for (const auto& priced : problems) {
      if (priced->possible(wanted()).empty()) continue;
      Harvest::until_given_up([&] { WalkSink(*this, *priced, steps, out).run(); });
      if (best_.empty() && steps >= least_steps_for_lists)
        dive_by_lists(*priced, steps, context, out);
    }
  }};
}

}  // namespace sumforge::engine
