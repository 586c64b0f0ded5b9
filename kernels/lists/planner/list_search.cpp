#include "kernels/lists/planner/list_search.hpp"

#include "kernels/lists/model/break_search.hpp"
#include "kernels/lists/model/columns.hpp"
#include "kernels/lists/planner/early_match.hpp"
#include "kernels/lists/planner/solvers.hpp"

namespace sumforge::kernels {
namespace {

// The shortest lengths may always take this long before the search at once is thought of.
constexpr double head_start_steps = 2e6;

// The search at once is preferred where going by length is forecast to take this many times as
// long.
constexpr double worthwhile_saving = 1.5;
// The search at once is tried in any case once going by length has really taken this many times
// what it is forecast to take.
constexpr double overdue_factor = 2;
// A caller may be content with the shortest subsets. So going by length first gets this share of
// the time that the search at once is forecast to take.
constexpr double share_for_the_shortest = 0.5;

// A silent search needs room for this many times the matches that are estimated. It may take this
// many times the steps of its forecast, or of the lengths so far, before it gives up.
constexpr double room_for_error = 4;
constexpr double silent_steps_factor = 3;

// Forecasting a list of this many items takes milliseconds, so a match near the greedy subset is
// looked for first. That may make this many sums for each item, a small part of the forecasts'
// time.
constexpr Length least_items_for_early_match = 1024;
constexpr double early_sums_per_item = 16;
constexpr double most_early_sums = 1 << 18;

Presolved in_stages(Presolved presolved, const SearchSettings& settings) {
  Problem& problem = presolved.problem;
  problem.by_length = problem.by_length || settings.order != Order::any ||
                      presolved.lengths.single() ||
                      (settings.solver != nullptr && settings.solver->needs_length);
  return presolved;
}

Chooser chooser_for(const SearchSettings& settings) {
  if (settings.solver == nullptr)
    return settings.order == Order::short_if_cheap ? quick_forecast : best_forecast;
  return [&solver = *settings.solver](const ReducedProblem& reduced, const SolverContext& context) {
    return forecast_for(solver, reduced, estimate_matches(reduced, context), context);
  };
}

// Returns a job that emits the subsets that are long enough, shortest first.
Job sorted_by_length(const std::shared_ptr<const SubsetSet>& matches, const Column& length) {
  std::vector<std::pair<Sum, std::size_t>> order;
  for (std::size_t i = 0; i < matches->size(); ++i) {
    if (const Sum uses = length.sum_of((*matches)[i]); length.sums.contains(uses))
      order.emplace_back(uses, i);
  }
  std::ranges::sort(order);
  return {[matches, order = std::move(order)](unsigned /*worker*/, Emitter& out) {
    for (const auto& [uses, index] : order) out.emit((*matches)[index]);
  }};
}

}  // namespace

class ListSearch::Jobs final : public Kernel {
 public:
  explicit Jobs(ListSearch search)
      : search_(std::move(search)),
        whole_(search_.settings_.order == Order::short_if_cheap
                   ? ListingCost{}
                   : search_.cost(HUGE_VAL, astronomic_steps)),
        sweep_(search_.planner_, search_.settings_.backing, search_.settings_.observer,
               whole_.steps < astronomic_steps ? whole_.steps : 0) {
    if (!search_.can_go_at_once()) sweep_.require_first_tables();
  }

  NextJob next_job(std::uint64_t /*grain*/) override {
    while (!is_over_) {
      if (std::optional<NextJob> next = at_once_ ? next_at_once() : next_by_length())
        return std::move(*next);
    }
    return NoJob::all_given;
  }

  double bytes() const override { return whole_.bytes; }
  bool emits_steadily() const override {
    return whole_.solver != nullptr && whole_.solver->emits_steadily &&
           search_.planner_.problem().also.empty();
  }
  std::string decisions() const override { return whole_.decisions; }

 private:
  std::optional<NextJob> next_by_length() {
    if (std::optional<NextJob> next = sweep_.next_before_stage()) return next;
    const double wanted = sweep_.planner().context().deciding_matches;
    const double projected = sweep_.spent() + sweep_.upcoming().steps(wanted);
    if (!is_time_to_change_over(projected)) {
      sweep_.begin_upcoming();
      return std::nullopt;
    }
    at_once_.emplace(search_.at_once(), Backing::hedged, search_.settings_.observer);
    Problem rest = sweep_.planner().problem();
    rest.lengths = sweep_.lengths_left();
    lengths_left_ = length_as_further_sum(std::move(rest));
    silent_steps_ = silent_steps_factor * std::max(projected, *steps_at_once_);
    return NoJob::until_all_are_delivered;  // which frees the tables of the last length
  }

  bool is_time_to_change_over(double projected) {
    if (!search_.can_go_at_once() || sweep_.lengths_left().single() ||
        projected < std::max(head_start_steps, silent_steps_))
      return false;
    if (!steps_at_once_) {
      const double wanted = sweep_.planner().context().deciding_matches;
      const std::optional<ListingCost> cost = search_.cost_at_once(wanted);
      steps_at_once_ = cost ? cost->steps : HUGE_VAL;
      patience_ = cost ? patience(wanted) : 1;
    }
    return projected > patience_ * *steps_at_once_;
  }

  // Returns the multiple of the search at once that the lengths may take before it.
  double patience(double wanted) {
    const Order order = search_.settings_.order;
    if (order == Order::short_if_cheap) return share_for_the_shortest;
    const double limit = worthwhile_saving * *steps_at_once_;
    if (search_.planner_.cost(wanted, limit).steps <= limit) return overdue_factor;
    return order == Order::any ? 0 : share_for_the_shortest;
  }

  std::optional<NextJob> next_at_once() {
    if (search_.settings_.order == Order::shortest_first) return next_in_silence();
    NextJob next = at_once_->next_job();
    Job* const job = std::get_if<Job>(&next);
    if (job == nullptr || job->builds_table ||
        sweep_.lengths_left().lo == search_.planner_.stages().lo)
      return next;
    return filtered(std::move(*job), [length = lengths_left_](MaskView subset) {
      return length.sums.contains(length.sum_of(subset));
    });
  }

  std::optional<NextJob> next_in_silence() {
    if (!silent_race_) {
      if (std::optional<NextJob> next = at_once_->next_before_stage()) return next;
      silent_race_.emplace(at_once_->silent_race(silent_steps_));
    }
    if (NextJob next = silent_race_->next_job(); !is_all_given(next)) return next;
    if (!silent_race_->gave_up()) {
      is_over_ = true;
      return sorted_by_length(silent_race_->matches(), lengths_left_);
    }
    // More time is no help to a search that has found more matches than were estimated.
    if (silent_race_->is_out_of_room()) silent_steps_ = HUGE_VAL;
    silent_race_.reset();
    at_once_.reset();
    return std::nullopt;
  }

  ListSearch search_;
  ListingCost whole_;
  Sweep sweep_;
  bool is_over_ = false;

  /// These two are worked out when the lengths have used up their head start.
  std::optional<double> steps_at_once_;
  double patience_ = 0;
  /// The search at once, while it is running, and the lengths that it is for.
  std::optional<Sweep> at_once_;
  Column lengths_left_;
  std::optional<Race> silent_race_;
  /// This is what the latest silent search was allowed. The lengths take as much before the next.
  double silent_steps_ = 0;
};

ListSearch::ListSearch(const Presolved& presolved, SearchSettings settings,
                       const SolverContext& context)
    : settings_(std::move(settings)),
      lengths_matter_(presolved.problem.by_length),
      planner_(in_stages(presolved, settings_), chooser_for(settings_), context) {
  if (is_forced()) settings_.backing = Backing::none;
}

const std::optional<Mask>& ListSearch::early_match() {
  const Problem& problem = planner_.problem();
  if (std::exchange(has_looked_early_, true) || settings_.backing != Backing::hedged ||
      problem.size() < least_items_for_early_match || problem.hopeless() || problem.by_length ||
      !problem.also.empty() || planner_.context().nearest != nullptr)
    return early_match_;
  if (const ReducedPointer reduced = planner_.reduced(0)) {
    const double sums =
        std::min({early_sums_per_item * static_cast<double>(reduced->size()), most_early_sums,
                  planner_.context().memory / break_search_bytes_per_sum});
    early_match_ = match_near_break(*reduced, static_cast<std::size_t>(sums));
  }
  return early_match_;
}

ListSearch::ListSearch(ListPlanner planner)
    : settings_{.backing = Backing::none}, planner_(std::move(planner)) {}

// A narrowing search offers every subset that it finds, so it cannot be filtered by length.
bool ListSearch::can_go_at_once() const {
  return settings_.backing == Backing::hedged && planner_.stages().size() > 1 &&
         planner_.context().nearest == nullptr;
}

ListPlanner& ListSearch::at_once() {
  if (at_once_) return *at_once_;
  Presolved whole = planner_.presolved();
  const auto free_the_length = [this](Problem& problem) {
    if (lengths_matter_) problem.also.push_back(length_as_further_sum(problem));
    problem.by_length = false;
    problem.lengths = {0, problem.uses()};
  };
  free_the_length(whole.problem);
  if (whole.unpacked) free_the_length(*whole.unpacked);
  SolverContext context = planner_.context();
  context.journal = context.journal / "at-once";
  return at_once_.emplace(std::move(whole), best_forecast, context);
}

std::optional<ListingCost> ListSearch::cost_at_once(double wanted) {
  if (!can_go_at_once()) return std::nullopt;
  const bool is_silent = settings_.order == Order::shortest_first;
  ListingCost cost = at_once().cost(is_silent ? HUGE_VAL : wanted);
  cost.heaviest_stage.reset();
  const SolverContext& context = planner_.context();
  const std::size_t room = most_silent_matches(planner_.problem().words(), context.memory);
  if (is_silent && room_for_error * cost.matches > static_cast<double>(room)) return std::nullopt;
  if (cost.bytes <= context.supervisor.memory()) return cost;
  if (settings_.observer.on_shortage) settings_.observer.on_shortage();
  return std::nullopt;
}

ListingCost ListSearch::cost(double wanted, double enough_steps) {
  if (wanted <= 1 && early_match()) return {.solver = &core_search, .matches = 1};
  ListingCost cost = planner_.cost(wanted, can_go_at_once() ? head_start_steps : enough_steps);
  if (can_go_at_once() && cost.steps > head_start_steps) {
    const std::optional<ListingCost> other = cost_at_once(wanted);
    const double limit = other ? worthwhile_saving * other->steps : HUGE_VAL;
    cost = planner_.cost(wanted, std::min(enough_steps, limit));
    if (other && cost.steps > std::min(enough_steps, limit) && cost.steps > other->steps)
      cost = *other;
  }
  if (cost.solver == nullptr) cost.solver = is_forced() ? settings_.solver : &depth_first;
  return cost;
}

void ListSearch::plan_again_within(double memory) {
  planner_.plan_again_within(memory);
  at_once_.reset();
}

std::unique_ptr<Kernel> ListSearch::kernel() && {
  std::optional<Mask> match = early_match();
  if (!match) return std::make_unique<Jobs>(std::move(*this));
  const SolverContext context = planner_.context();
  return after_early_match(std::move(*match), context.memory,
                           std::min(context.memory, context.supervisor.memory() / 2),
                           [search = std::move(*this)]() mutable -> std::unique_ptr<Kernel> {
                             return std::make_unique<Jobs>(std::move(search));
                           });
}

}  // namespace sumforge::kernels
