#include "kernels/lists/campaign.hpp"

#include <cmath>
#include <numeric>
#include <string>

#include "kernels/counting/distribution.hpp"
#include "kernels/lists/depth_first.hpp"
#include "kernels/lists/estimate.hpp"
#include "kernels/lists/k_sum.hpp"
#include "kernels/lists/middle.hpp"

namespace sumforge::kernels {

struct Campaign::Stage {
  std::shared_ptr<const Instance> instance;
  double matches = 0;
  const Method* method = nullptr;
  Forecast forecast;

  double steps(double wanted) const {
    return forecast.setup + forecast.search * std::min(1.0, wanted / std::max(matches, 1e-9));
  }

  TreeOrder order(double memory) const {
    return (method->order != nullptr ? *method : depth_first).order(*instance, memory);
  }

  // Nobody waits for all of a vast family, so the first ten million decide. A blind search that is
  // not seen through is charged for the risk that its first matches are far off.
  double price() const {
    const double risk = forecast.blind ? 3e8 : 0;
    return std::min(steps(HUGE_VAL), steps(1e7) + risk);
  }
};

class Campaign::Stages final : public Kernel {
 public:
  explicit Stages(const Campaign& campaign)
      : campaign_(campaign), left_(campaign.stages_), outlook_(campaign.outlook(HUGE_VAL)) {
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
    Supervisor& supervisor = campaign_.workshop_.supervisor;
    source_ = {};
    std::optional<Stage> stage;
    while (!stage && !left_.empty()) stage = campaign_.stage(left_.lo++);
    if (!stage) return;
    // The last stage's jobs may still be running, and holding its tables.
    while (tables_ && *tables_ > small_tables && tables_.use_count() > 1) supervisor.pause();

    const bool named = campaign_.method_ != nullptr && stage->method != &depth_first;
    supervisor.require(stage->forecast.bytes, "the tables of '" + std::string(stage->method->name) +
                                                  (named ? "'; 'dfs' needs the least" : "'"));
    tables_ = std::make_shared<double>(stage->forecast.bytes);
    share_ = outlook_.steps < astronomic || campaign_.stages_.single()
                 ? stage->steps(HUGE_VAL) / outlook_.steps
                 : 0;
    source_ = stage->method->start(stage->instance, campaign_.workshop_);
  }

  Campaign campaign_;
  Lengths left_;
  Outlook outlook_;
  JobSource source_;
  double share_ = 0;
  /// The bytes of the stage's tables. Each of its jobs holds a reference.
  std::shared_ptr<const double> tables_;
};

Campaign::Campaign(const Problem& problem, const Method* method, const Workshop& workshop)
    : problem_(problem),
      method_(method),
      workshop_(workshop),
      by_length_(problem.by_length || (method != nullptr && method->needs_length)),
      stages_(problem.hopeless() ? Lengths{}
              : by_length_       ? problem.lengths
                                 : Lengths{0, 0}) {}

std::optional<Campaign::Stage> Campaign::stage(Length length) const {
  workshop_.supervisor.poll();
  const std::optional<Instance> instance =
      reduce(problem_, by_length_ ? std::optional(length) : std::nullopt);
  if (!instance) return std::nullopt;
  Stage stage{std::make_shared<const Instance>(*instance)};
  stage.matches = estimate_subsets(instance->items, instance->sums,
                                   by_length_ ? std::optional(instance->length()) : std::nullopt);
  const auto with = [&](const Method* method) {
    return Stage{stage.instance, stage.matches, method,
                 method->forecast(*instance, stage.matches, workshop_.memory)};
  };
  if (method_ != nullptr) return with(method_);
  Stage best = with(&depth_first);
  for (const Method* method : {&table_walk, &meet_in_the_middle, &k_sum}) {
    if (method->needs_length && !by_length_) continue;
    const Stage other = with(method);
    if (other.forecast.bytes <= workshop_.memory && other.price() < best.price()) best = other;
  }
  return best;
}

Outlook Campaign::outlook(double wanted) const {
  Outlook outlook{(method_ != nullptr ? *method_ : depth_first).name};
  double most_steps = 0;
  for (Length length = stages_.lo; length <= stages_.hi; ++length) {
    if (outlook.steps > 1e6 * astronomic || outlook.matches > wanted) break;
    const std::optional<Stage> next = stage(length);
    if (!next) continue;
    const double steps = next->steps(wanted - outlook.matches);
    if (steps > most_steps) outlook.method = next->method->name;
    most_steps = std::max(most_steps, steps);
    outlook.bytes = std::max(outlook.bytes, next->forecast.bytes);
    outlook.steps += steps;
    outlook.matches += next->matches;
  }
  return outlook;
}

std::vector<Mask> Campaign::unrank(const std::vector<mpz_class>& ranks) const {
  std::vector<std::size_t> ascending(ranks.size());
  std::iota(ascending.begin(), ascending.end(), 0);
  std::sort(ascending.begin(), ascending.end(),
            [&](auto a, auto b) { return ranks[a] < ranks[b]; });
  std::vector<std::pair<Length, mpz_class>> sizes;
  tabulate(
      problem_, {.length = by_length_}, workshop_.supervisor,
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
    for (Mask& subset : unrank_in_tree(*found.instance, found.order(workshop_.memory), within,
                                       workshop_.supervisor))
      subsets[*next++] = std::move(subset);
  }
  return subsets;
}

Campaign::Unranking Campaign::unranking() const {
  Unranking all{tabulation_cost(problem_, {.length = by_length_})};
  for (Length length = stages_.lo; length <= stages_.hi && all.cost.steps < astronomic; ++length) {
    const std::optional<Stage> next = stage(length);
    if (!next) continue;
    const Cost cost = tree_unranking_cost(*next->instance, next->order(workshop_.memory));
    all.cost = {std::max(all.cost.bytes, cost.bytes), all.cost.steps + cost.steps};
    all.as_listed = all.as_listed && next->method->order != nullptr;
  }
  return all;
}

std::unique_ptr<Kernel> Campaign::kernel() const { return std::make_unique<Stages>(*this); }

}  // namespace sumforge::kernels
