#include "kernels/lists/list_planner.hpp"

#include <cmath>
#include <numeric>
#include <string>

#include "kernels/counting/distribution.hpp"
#include "kernels/lists/depth_first.hpp"
#include "kernels/lists/estimate.hpp"
#include "kernels/lists/k_sum.hpp"
#include "kernels/lists/middle.hpp"

namespace sumforge::kernels {

struct ListPlanner::Stage {
  std::shared_ptr<const ReducedProblem> reduced;
  double matches = 0;
  const ListSolver* solver = nullptr;
  SolverCost forecast;

  double steps(double wanted) const {
    return forecast.setup + forecast.search * std::min(1.0, wanted / std::max(matches, 1e-9));
  }

  TreeOrder order(double memory) const {
    return (solver->order != nullptr ? *solver : depth_first).order(*reduced, memory);
  }

  // Nobody waits for all of a vast family, so the first ten million decide. A blind search that is
  // not seen through is charged for the risk that its first matches are far off.
  double price() const {
    const double risk = forecast.blind ? 3e8 : 0;
    return std::min(steps(HUGE_VAL), steps(1e7) + risk);
  }
};

class ListPlanner::Stages final : public Kernel {
 public:
  explicit Stages(const ListPlanner& planner)
      : planner_(planner), left_(planner.stages_), outlook_(planner.outlook(HUGE_VAL)) {
    begin_stage();
  }

  std::optional<Job> next_job(std::uint64_t /*grain*/) override {
    for (; source_; begin_stage()) {
      std::optional<Job> job = source_();
      if (!job) continue;
      job->share *= share_;
      job->run = [run = std::move(job->run), tables = tables_](unsigned worker, Emitter& out) {
        run(worker, out);
      };
      return job;
    }
    return std::nullopt;
  }

  double bytes() const override { return outlook_.bytes; }

 private:
  void begin_stage() {
    constexpr double small_tables = 4e6;
    Supervisor& supervisor = planner_.context_.supervisor;
    source_ = {};
    std::optional<Stage> stage;
    while (!stage && !left_.empty()) stage = planner_.stage(left_.lo++);
    if (!stage) return;
    // The last stage's jobs may still be running, and holding its tables.
    while (tables_ && *tables_ > small_tables && tables_.use_count() > 1) supervisor.pause();

    const bool named = planner_.solver_ != nullptr && stage->solver != &depth_first;
    supervisor.require(stage->forecast.bytes, "the tables of '" + std::string(stage->solver->name) +
                                                  (named ? "'; 'dfs' needs the least" : "'"));
    tables_ = std::make_shared<double>(stage->forecast.bytes);
    share_ = outlook_.steps < astronomic_steps || planner_.stages_.single()
                 ? stage->steps(HUGE_VAL) / outlook_.steps
                 : 0;
    source_ = stage->solver->start(stage->reduced, planner_.context_);
  }

  ListPlanner planner_;
  Lengths left_;
  ListingCost outlook_;
  JobSource source_;
  double share_ = 0;
  /// The bytes of the stage's tables. Each of its jobs holds a reference.
  std::shared_ptr<const double> tables_;
};

ListPlanner::ListPlanner(const Problem& problem, const ListSolver* solver,
                         const SolverContext& context)
    : problem_(problem),
      solver_(solver),
      context_(context),
      by_length_(problem.by_length || (solver != nullptr && solver->needs_length)),
      stages_(problem.hopeless() ? Lengths{}
              : by_length_       ? problem.lengths
                                 : Lengths{0, 0}) {}

std::optional<ListPlanner::Stage> ListPlanner::stage(Length length) const {
  context_.supervisor.poll();
  const std::optional<ReducedProblem> reduced =
      reduce(problem_, by_length_ ? std::optional(length) : std::nullopt);
  if (!reduced) return std::nullopt;
  Stage stage{std::make_shared<const ReducedProblem>(*reduced)};
  stage.matches = estimate_subsets(reduced->items, reduced->sums,
                                   by_length_ ? std::optional(reduced->length()) : std::nullopt);
  const auto with = [&](const ListSolver* solver) {
    return Stage{stage.reduced, stage.matches, solver,
                 solver->forecast(*reduced, stage.matches, context_.memory)};
  };
  if (solver_ != nullptr) return with(solver_);
  Stage best = with(&depth_first);
  for (const ListSolver* solver : {&table_walk, &meet_in_the_middle, &k_sum}) {
    if (solver->needs_length && !by_length_) continue;
    const Stage other = with(solver);
    if (other.forecast.bytes <= context_.memory && other.price() < best.price()) best = other;
  }
  return best;
}

ListingCost ListPlanner::outlook(double wanted) const {
  ListingCost outlook{(solver_ != nullptr ? *solver_ : depth_first).name};
  double most_steps = 0;
  for (Length length = stages_.lo; length <= stages_.hi; ++length) {
    if (outlook.steps > 1e6 * astronomic_steps || outlook.matches > wanted) break;
    const std::optional<Stage> next = stage(length);
    if (!next) continue;
    const double steps = next->steps(wanted - outlook.matches);
    if (steps > most_steps) outlook.solver = next->solver->name;
    most_steps = std::max(most_steps, steps);
    outlook.bytes = std::max(outlook.bytes, next->forecast.bytes);
    outlook.steps += steps;
    outlook.matches += next->matches;
  }
  return outlook;
}

std::vector<Mask> ListPlanner::unrank(const std::vector<mpz_class>& ranks) const {
  std::vector<std::size_t> ascending(ranks.size());
  std::iota(ascending.begin(), ascending.end(), 0);
  std::sort(ascending.begin(), ascending.end(),
            [&](auto a, auto b) { return ranks[a] < ranks[b]; });
  std::vector<std::pair<Length, mpz_class>> sizes;
  tabulate(
      problem_, {.length = by_length_}, context_.supervisor,
      [&](const Group& group, const mpz_class& count) { sizes.emplace_back(group.length, count); });

  std::vector<Mask> subsets(ranks.size());
  auto next = ascending.begin();
  mpz_class before;
  for (const auto& [length, size] : sizes) {
    std::vector<mpz_class> within;
    for (auto i = next; i != ascending.end() && ranks[*i] - before < size; ++i)
      within.emplace_back(ranks[*i] - before);
    before += size;
    if (within.empty()) continue;
    const Stage found = stage(length).value();
    for (Mask& subset :
         unrank_in_tree(*found.reduced, found.order(context_.memory), within, context_.supervisor))
      subsets[*next++] = std::move(subset);
  }
  return subsets;
}

ListPlanner::Unranking ListPlanner::unranking() const {
  Unranking all{tabulation_cost(problem_, {.length = by_length_})};
  for (Length length = stages_.lo; length <= stages_.hi && all.cost.steps < astronomic_steps;
       ++length) {
    const std::optional<Stage> next = stage(length);
    if (!next) continue;
    const Cost cost = tree_unranking_cost(*next->reduced, next->order(context_.memory));
    all.cost = {std::max(all.cost.bytes, cost.bytes), all.cost.steps + cost.steps};
    all.as_listed = all.as_listed && next->solver->order != nullptr;
  }
  return all;
}

std::unique_ptr<Kernel> ListPlanner::kernel() const { return std::make_unique<Stages>(*this); }

}  // namespace sumforge::kernels
