#include "kernels/lists/mitm/core.hpp"

#include <set>

#include "kernels/lists/mitm/balancer.hpp"
#include "kernels/lists/mitm/bands.hpp"
#include "kernels/lists/mitm/join.hpp"
#include "kernels/lists/model/estimate.hpp"
#include "kernels/lists/tree/tree_walk.hpp"

namespace sumforge::kernels {
namespace {

// The sizes of core that are tried, as log2 of their subsets.
constexpr double least_core_bits = 28;
constexpr double core_bits_step = 4;
constexpr double most_core_bits = 88;
// With more uses, the bands of all its lengths would be too many.
constexpr Length most_core_uses = 4096;
// Shorter lists than those of `mitm` bring the first match sooner, and the later ones a little
// slower.
constexpr double core_inner_bits = 17;

// These are the times to start a join, for a node of the walk, and to find a balanced choice.
constexpr double join_start_steps = 1e5;
constexpr double heavy_node_steps = 100;
constexpr double balancing_steps = 1e6;
// The forecast looks at no more bands than this to find one that has a choice.
constexpr std::size_t most_forecast_bands = 12;

// With further sums, so many balanced choices are sought before the bands. Each is remembered.
constexpr std::size_t balanced_choices = 1024;

// The walk of one band's choices.
class HeavyWalk {
 public:
  static constexpr int most_nodes = 1 << 14;

  HeavyWalk(const ReducedProblem& reduced, const ReducedProblem& core, Length length,
            ReducedProblem heavy)
      : core_(core),
        length_(length),
        tree_(std::make_shared<const ReducedProblem>(std::move(heavy)), 0, nullptr),
        left_(reduced.sums - tree_.reduced().origin),
        remainders_(core_and_heavy_items()),
        walk_(tree_) {
    const ReducedProblem& own = tree_.reduced();
    walk_.start(own.sums, {own.sums, own.length(), own.size()}, own.base);
  }

  bool is_done() const { return is_done_; }

  /// Returns the next choice, or nothing if the next `most_nodes` have none.
  std::optional<JoinGoal> next() {
    for (int node = 0; node < most_nodes; ++node) {
      is_done_ = !std::exchange(is_at_root_, false) && !walk_.next();
      if (is_done_) break;
      const Branch branch = walk_.branch();
      const Sums left = left_ - (walk_.root().lo - branch.sums.lo) * tree_.reduced().unit;
      if (!tree_.plausible(branch, false) ||
          !remainders_.may_reach(left, core_.size() + branch.items))
        continue;
      walk_.open();
      if (branch.sums.contains(0) && branch.length == 0 &&
          remainders_.may_reach(left, core_.size()))
        return JoinGoal{walk_.chosen(), left & core_.sums, length_};
    }
    return std::nullopt;
  }

 private:
  std::vector<Item> core_and_heavy_items() const {
    std::vector<Item> items = core_.items;
    for (Item item : tree_.reduced().items) {
      item.weight *= tree_.reduced().unit;
      items.push_back(item);
    }
    return items;
  }

  const ReducedProblem& core_;
  Length length_;
  Tree tree_;
  /// What the root leaves to the core.
  Sums left_;
  Remainders remainders_;
  TreeWalk walk_;
  bool is_at_root_ = true;
  bool is_done_ = false;
};

class CoreJobs {
 public:
  CoreJobs(std::shared_ptr<const ReducedProblem> reduced, ReducedProblem core,
           std::function<JobSource(JoinGoal)> jobs_for, Supervisor& supervisor)
      : reduced_(std::move(reduced)),
        core_(std::move(core)),
        bands_(bands_of(*reduced_, core_)),
        jobs_for_(std::move(jobs_for)),
        supervisor_(supervisor) {
    if (!reduced_->also.empty()) balancer_.emplace(*reduced_, core_);
  }

  std::optional<Job> next() {
    if (std::optional<Job> job = next_of_join()) return job;
    double cost = join_start_steps;
    if (balancer_) {
      join_balanced_choice();
      cost += balancing_steps;
    } else if (!walk_ || walk_->is_done()) {
      if (!begin_next_band()) return std::nullopt;
    } else if (std::optional<JoinGoal> goal = walk_->next()) {
      if (!balanced_.contains(goal->base)) join_ = jobs_for_(std::move(*goal));
    } else {
      cost = HeavyWalk::most_nodes * heavy_node_steps;
    }
    Job job = next_of_join().value_or(idle_job(0));
    job.fixed_cost += cost;
    return job;
  }

 private:
  std::optional<Job> next_of_join() {
    std::optional<Job> job = join_ ? join_() : std::nullopt;
    if (job) job->share = 0;
    return job;
  }

  // The search is given up once it has failed more often than not.
  void join_balanced_choice() {
    constexpr std::size_t failures_allowed = 8;
    std::optional<JoinGoal> goal = balancer_->next(supervisor_);
    if (goal && balanced_.insert(goal->base).second) join_ = jobs_for_(std::move(*goal));
    if (++searches_ == balanced_choices || searches_ > 2 * balanced_.size() + failures_allowed)
      balancer_.reset();
  }

  bool begin_next_band() {
    walk_.reset();
    if (next_band_ == bands_.size()) return false;
    const Band& band = bands_[next_band_++];
    const Problem heavy = heavy_choices(*reduced_, core_, band);
    if (auto smaller =
            reduce(heavy, heavy.by_length ? std::optional(heavy.lengths.lo) : std::nullopt))
      walk_.emplace(*reduced_, core_, band.length, std::move(*smaller));
    return true;
  }

  std::shared_ptr<const ReducedProblem> reduced_;
  ReducedProblem core_;
  std::vector<Band> bands_;
  std::size_t next_band_ = 0;
  std::function<JobSource(JoinGoal)> jobs_for_;
  Supervisor& supervisor_;
  std::optional<Balancer> balancer_;
  std::size_t searches_ = 0;
  std::set<Mask> balanced_;
  std::optional<HeavyWalk> walk_;
  JobSource join_;
};

// It leaves out the matches' own cost. The early matches are those of the first band with a choice.
SolverCost cost_with(const ReducedProblem& reduced, const ReducedProblem& core,
                     const SolverContext& context) {
  const auto quarters = Quarters::within(core, context.memory, core_inner_bits);
  if (quarters.too_long()) return impossible;
  SolverCost cost = quarters.cost(half_subsets(core, quarters), 0);
  cost.blind = true;
  const double join = cost.search + join_start_steps;
  const auto heavy = std::span(reduced.items).subspan(core.items.size());
  const auto if_by_length = [&](Length length) {
    return reduced.by_length ? std::optional(length) : std::nullopt;
  };

  const std::vector<Band> bands = bands_of(reduced, core);
  for (const Band& band : std::span(bands).first(std::min(bands.size(), most_forecast_bands))) {
    const Sums sums = band.greatest_sums;
    const double choices = estimate_subsets(reduced, heavy, sums.mirrored(reduced.sums.hi),
                                            if_by_length(reduced.length() - band.length));
    if (choices < 1) continue;
    const Sums left = reduced.sums - reduced.sums.hi + (sums.lo + sums.hi) / 2;
    const double nodes =
        heavy.empty() ? 0 : static_cast<double>(heavy[0].weight) / static_cast<double>(sums.size());
    cost.early_matches =
        choices * estimate_subsets(reduced, core.items, left, if_by_length(band.length));
    cost.early_search =
        choices * join + std::min(choices * nodes, std::exp2(uses_of(heavy))) * heavy_node_steps;
    break;
  }
  if (!reduced.also.empty() && cost.early_matches > 0) {
    const double choices = std::min<double>(balanced_choices, std::sqrt(std::exp2(uses_of(heavy))));
    cost.early_matches = choices * matches_when_balanced(reduced, core);
    cost.early_search = choices * join;
  }
  const Length typical = reduced.length() * uses_of(heavy) / std::max<Length>(reduced.uses(), 1);
  const double choices = estimate_subsets(
      reduced, heavy, {reduced.sums.lo - core.sums.hi, reduced.sums.hi}, if_by_length(typical));
  cost.search = std::max(cost.early_search, (1 + choices * std::sqrt(1 + core.length())) * join);
  return cost;
}

// Returns the cost of the best core. At least two groups stay heavy, or this would be `mitm`.
SolverCost plan_core(const ReducedProblem& reduced, const SolverContext& context) {
  const auto price = [&](const SolverCost& cost) {
    return cost.price_of_vast_family(std::max(cost.early_matches, 1.0), context.deciding_matches) /
           std::sqrt(std::clamp(cost.early_matches, 1.0, context.deciding_matches));
  };
  SolverCost best = impossible;
  const auto consider = [&](std::size_t size) {
    context.supervisor.poll();
    SolverCost cost = cost_with(reduced, core_of(reduced, size), context);
    cost.chosen_size = size;
    if (std::isinf(best.bytes) || (cost.bytes <= context.memory && price(cost) < price(best)))
      best = std::move(cost);
  };
  const std::vector<ItemGroup> groups = groups_of(reduced.items);
  std::size_t size = 0;
  Length uses = 0;
  double bits = 0;
  double next_bits = least_core_bits;
  for (std::size_t i = 0; i + 2 < groups.size() && bits < most_core_bits; ++i) {
    if ((uses += groups[i].copies) > most_core_uses) break;
    if (bits >= next_bits) {
      consider(size);
      next_bits = bits + core_bits_step;
    }
    size += groups[i].items.size();
    bits += std::log2(groups[i].copies + 1);
  }
  consider(size);
  return best;
}

SolverCost forecast_core(const ReducedProblem& reduced, const Matches& matches,
                         const SolverContext& context) {
  SolverCost cost = plan_core(reduced, context);
  cost.early_search += cost.early_matches * join_match_steps;
  cost.search = std::max(cost.early_search, cost.search + matches.unfiltered * join_match_steps);
  return cost;
}

SolverWork start_core(const ReducedPointer& reduced, const SolverCost& forecast,
                      const SolverContext& context) {
  ReducedProblem core = core_of(*reduced, forecast.chosen_size);
  Join join = make_join(core, Quarters::within(core, context.memory, core_inner_bits),
                        JoinOrder::densest_first, context);
  const auto jobs = std::make_shared<CoreJobs>(reduced, std::move(core), std::move(join.jobs_for),
                                               context.supervisor);
  return {std::move(join.tables), [jobs] { return jobs->next(); }};
}

}  // namespace

const ListSolver core_search{.name = "core",
                             .forecast = forecast_core,
                             .start = start_core,
                             .step_cost = join_step_cost,
                             .niche = ListSolver::Niche::vast_family};

}  // namespace sumforge::kernels
