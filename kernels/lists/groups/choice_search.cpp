#include "kernels/lists/groups/choice_search.hpp"

#include "kernels/lists/groups/choices.hpp"
#include "kernels/lists/model/estimate.hpp"

namespace sumforge::kernels {
namespace {

// A larger table would take longer to sort than most searches take, and leave the cache.
constexpr double most_combinations = 1 << 17;
// An option or one of its parts takes this much memory, and a total more for each row.
constexpr double option_bytes = 48;
constexpr double most_options_in_all = 1 << 21;

// The forecast has these steps for an entry of the table, a lookup and a match.
constexpr double combination_steps = 80;
constexpr double choice_lookup_steps = 120;
constexpr double choice_match_steps = 60;
// A job has about this many lookups and matches, and the splitter gives up its thread after as many
// nodes.
constexpr double choice_job_size = 1 << 13;

struct Combination {
  Sum total;
  /// The options of the last choices are its digits, in a mixed radix.
  std::size_t code;
};

// The choices, and where the walk ends and the table begins.
struct ChoicePlan {
  static std::optional<ChoicePlan> of(const ReducedProblem& reduced, double memory) {
    const double each = option_bytes + sizeof(Sum) * static_cast<double>(reduced.also.size() + 2);
    std::optional<Choices> choices = Choices::of(
        reduced, static_cast<std::size_t>(std::min(most_options_in_all, memory / 2 / each)));
    if (!choices) return std::nullopt;
    ChoicePlan plan{std::move(*choices)};
    for (const Choice& choice : plan.choices.all) {
      plan.paths = std::min(greatest_estimate, plan.paths * static_cast<double>(choice.size()));
      plan.bytes += each * static_cast<double>(choice.size());
    }
    const double most =
        std::min({most_combinations, memory / 4 / sizeof(Combination), 1 + std::sqrt(plan.paths)});
    for (plan.walked = plan.choices.all.size(); plan.walked > 0; --plan.walked) {
      const auto options = static_cast<double>(plan.choices.all[plan.walked - 1].size());
      if (options == 0 || plan.entries * options > most) break;
      plan.entries *= options;
    }
    plan.paths /= plan.entries;
    plan.bytes += plan.entries * sizeof(Combination);
    return plan;
  }

  // Returns the matches of a lookup that asks for the middle of the table.
  double matches_per_lookup() const {
    double matches = entries;
    for (std::size_t row = 0; row < choices.rows(); ++row) {
      const double likely =
          1 + root_of_two_pi * std::sqrt(choices.spread_from(walked, row).variance);
      matches *= std::min(1.0, static_cast<double>(choices.wanted[row].size()) / likely);
    }
    return std::max(matches, 1 / greatest_estimate);
  }

  void build_table() {
    table.assign(1, {0, 0});
    for (std::size_t choice = choices.all.size(); choice-- > walked;) {
      std::vector<Combination> longer;
      const std::size_t options = choices.all[choice].size();
      for (const auto [total, code] : table) {
        for (std::size_t option = 0; option < options; ++option)
          longer.push_back({total + choices.totals(choice, option)[0], code * options + option});
      }
      table = std::move(longer);
    }
    std::ranges::stable_sort(table, {}, &Combination::total);
  }

  Choices choices;
  std::size_t walked = 0;
  /// These are the numbers of paths of the walk if nothing is cut off, and of the table's entries.
  double paths = 1;
  double entries = 1;
  double bytes = 0;
  std::vector<Combination> table = {};
};

// Some first choices that have been made.
struct ChoiceNode {
  std::size_t depth;
  Mask subset;
  /// For each row, these are the sums that the other choices have to make.
  std::vector<Sums> lacking;
};

// Goes through the nodes of one depth below a root, depth first.
class ChoiceWalk {
 public:
  ChoiceWalk(const Choices& choices, ChoiceNode root, std::size_t last_depth)
      : choices_(choices),
        node_(std::move(root)),
        first_depth_(node_.depth),
        levels_(last_depth - first_depth_ + 1) {}

  const ChoiceNode& node() const { return node_; }
  bool is_at_last_depth() const { return node_.depth - first_depth_ + 1 == levels_.size(); }

  /// Moves to the next node of any depth, and returns the options that it has looked at. Returns
  /// zero at the end.
  std::size_t advance() {
    const std::size_t looked_at = is_at_last_depth() ? 1 : open();
    while (level().untried.empty()) {
      if (node_.depth == first_depth_) return 0;
      --node_.depth;
      apply(level().taken, -1);
    }
    level().taken = level().untried.back().second;
    level().untried.pop_back();
    apply(level().taken, 1);
    ++node_.depth;
    return looked_at;
  }

 private:
  struct Level {
    /// These options are left, each after its distance. The nearest is last.
    std::vector<std::pair<double, std::size_t>> untried;
    std::size_t taken = 0;
  };

  Level& level() { return levels_[node_.depth - first_depth_]; }

  std::size_t open() {
    const std::size_t options = choices_.all[node_.depth].size();
    for (std::size_t option = 0; option < options; ++option) {
      if (const auto distance = distance_after(option))
        level().untried.emplace_back(*distance, option);
    }
    std::ranges::sort(level().untried, std::greater());
    return options + 1;
  }

  // Returns how far the sums that the option leaves are from the likeliest, in squared standard
  // deviations. Returns nothing if the other choices cannot make them.
  std::optional<double> distance_after(std::size_t option) const {
    const std::span<const Sum> totals = choices_.totals(node_.depth, option);
    double distance = 0;
    for (std::size_t row = 0; row < totals.size(); ++row) {
      const auto& [reach, mean, variance] = choices_.spread_from(node_.depth + 1, row);
      const Sums left = (node_.lacking[row] - totals[row]) & reach;
      if (left.empty()) return std::nullopt;
      const double gap =
          mean - std::clamp(mean, static_cast<double>(left.lo), static_cast<double>(left.hi));
      distance += gap * gap / (variance + 1);
    }
    return distance;
  }

  void apply(std::size_t option, int sign) {
    choices_.flip(node_.subset, node_.depth, option);
    const std::span<const Sum> totals = choices_.totals(node_.depth, option);
    for (std::size_t row = 0; row < totals.size(); ++row)
      node_.lacking[row] = node_.lacking[row] - sign * totals[row];
  }

  const Choices& choices_;
  ChoiceNode node_;
  std::size_t first_depth_;
  std::vector<Level> levels_;
};

void look_up_choices(const ChoicePlan& plan, const ChoiceNode& node, std::vector<Sums>& lacking,
                     Emitter& out) {
  const Choices& choices = plan.choices;
  auto entry = std::ranges::lower_bound(plan.table, node.lacking[0].lo, {}, &Combination::total);
  for (; entry != plan.table.end() && entry->total <= node.lacking[0].hi; ++entry) {
    out.explore();
    const std::span subset(out.next(), out.words());
    std::ranges::copy(node.subset, subset.begin());
    lacking = node.lacking;
    for (std::size_t choice = plan.walked, code = entry->code; choice < choices.all.size();
         ++choice) {
      const std::size_t option = code % choices.all[choice].size();
      code /= choices.all[choice].size();
      choices.flip(subset, choice, option);
      for (std::size_t row = 0; row < lacking.size(); ++row)
        lacking[row] = lacking[row] - choices.totals(choice, option)[row];
    }
    if (std::ranges::all_of(lacking, [](Sums sums) { return sums.contains(0); })) out.commit(1);
  }
}

void search_choices(const ChoicePlan& plan, const ChoiceNode& root, Emitter& out) {
  ChoiceWalk walk(plan.choices, root, plan.walked);
  std::vector<Sums> lacking;
  for (std::size_t steps = 1; steps > 0; steps = walk.advance()) {
    out.work(steps * plan.choices.rows());
    if (walk.is_at_last_depth()) look_up_choices(plan, walk.node(), lacking, out);
  }
}

// Returns the depth of the jobs' roots.
std::size_t depth_of_jobs(const ChoicePlan& plan) {
  std::size_t depth = plan.walked;
  for (double size = 1 + plan.matches_per_lookup(); depth > 0 && size < choice_job_size; --depth)
    size *= static_cast<double>(plan.choices.all[depth - 1].size());
  return depth;
}

SolverCost forecast_choices(const ReducedProblem& reduced, const Matches& matches,
                            const SolverContext& context) {
  // Only about this share of the lookups asks for the middle of the table.
  constexpr double central_share = 0.01;
  const std::optional<ChoicePlan> plan = ChoicePlan::of(reduced, context.memory);
  if (!plan) return impossible;
  const double lookup = choice_lookup_steps * static_cast<double>(plan->choices.rows());
  const double early = std::min(central_share * plan->paths * plan->matches_per_lookup(),
                                2 * context.deciding_matches);
  return {.bytes = plan->bytes,
          .setup = plan->entries * combination_steps,
          .search = plan->paths * lookup + matches.all * choice_match_steps,
          .blind = true,
          .early_matches = early,
          .early_search = early * (choice_match_steps + lookup / plan->matches_per_lookup()),
          .layout = "walked " + std::to_string(plan->walked)};
}

SolverWork start_choices(const ReducedPointer& reduced, const SolverCost& /*forecast*/,
                         const SolverContext& context) {
  const auto plan = std::make_shared<ChoicePlan>(ChoicePlan::of(*reduced, context.memory).value());
  ChoiceWalk roots(plan->choices, {0, reduced->base, plan->choices.wanted}, depth_of_jobs(*plan));
  auto next_job = [reduced, plan, roots, is_over = false]() mutable -> std::optional<Job> {
    for (double steps = 0; !is_over;) {
      if (steps > choice_job_size) return idle_job(steps * choice_search.step_cost);
      std::optional<Job> job;
      if (roots.is_at_last_depth()) {
        job = Job{[reduced, plan, root = roots.node()](unsigned /*worker*/, Emitter& out) {
          search_choices(*plan, root, out);
        }};
      }
      const std::size_t looked_at = roots.advance();
      is_over = looked_at == 0;
      steps += static_cast<double>(looked_at);
      if (job) return job;
    }
    return std::nullopt;
  };
  return {{{1, [plan](std::size_t /*part*/) { plan->build_table(); }}}, next_job};
}

}  // namespace

const ListSolver choice_search{.name = "groups",
                               .forecast = forecast_choices,
                               .start = start_choices,
                               .step_cost = 25,
                               .meets_further_sums = true,
                               .niche = ListSolver::Niche::with_categories};

}  // namespace sumforge::kernels
