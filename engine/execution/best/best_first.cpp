#include "engine/execution/best/best_first.hpp"

#include "engine/execution/best/incumbents.hpp"
#include "engine/runtime/decimals.hpp"
#include "kernels/lists/best/band_schedule.hpp"

namespace sumforge::engine {
namespace {

using kernels::Sums;

// The first band of the walk frees this many variables with a loss.
constexpr std::size_t first_free_variables = 8;
// Each band is meant to take this many times the work of the last. It is given up if it has this
// many times as many subsets as were written, or as many times the steps that were expected.
constexpr double band_growth = 4;
constexpr double band_tolerance = 16;
constexpr double least_band_subsets = 1024;
constexpr double least_band_steps = 3e7;
// The subsets of a band may take this share of the memory, since their arrays grow by doubling and
// are copied. Their places are numbers of 32 bits.
constexpr double band_share_of_memory = 0.125;
constexpr double most_band_bytes = 4e9;
// The list solvers may search all that is left at once if it is estimated to have so few subsets.
constexpr double most_subsets_at_once = 1e6;
// A band of their own is meant to have at least so many subsets.
constexpr double least_expected_subsets = 16;
// Taking one of their matches into a harvest takes these steps.
constexpr double harvesting_steps = 200;
// A walk is cut into jobs of about this many steps, but into no more than so many for each thread.
constexpr double walk_job_steps = 3e5;
constexpr double walk_jobs_per_thread = 64;
// At the time limit, at most so many unproved subsets are written.
constexpr double most_unproved = 100;

Sums costs_of(const kernels::PricedProblems& problems) {
  Sums all{kernels::beyond_any_sum, -kernels::beyond_any_sum};
  for (const auto& priced : problems)
    all = {std::min(all.lo, priced->costs().lo), std::max(all.hi, priced->costs().hi)};
  return all;
}

kernels::Sum end_of_first_walk(const kernels::PricedProblems& problems) {
  kernels::Sum end = kernels::beyond_any_sum;
  for (const auto& priced : problems) {
    const auto& variables = priced->variables();
    const std::size_t free = priced->free_variables(priced->costs().lo) + first_free_variables;
    end = std::min(end, free < variables.size() ? priced->cost_above(variables[free].loss)
                                                : priced->costs().lo);
  }
  return end;
}

class BestFirst final : public kernels::Kernel {
 public:
  BestFirst(BestFirstRequest request, Run& run)
      : request_(std::move(request)),
        run_(run),
        by_lists_(goes_by_list_solvers(request_.problems, request_.settings)),
        schedule_(costs_of(request_.problems),
                  by_lists_ ? -kernels::beyond_any_sum : end_of_first_walk(request_.problems)) {}

  kernels::NextJob next_job(std::uint64_t grain) override {
    while (true) {
      if (sorted_ && emitted_ < sorted_->size()) return emitting_job(grain);
      sorted_.reset();
      if (!search_ && (schedule_.left().empty() || written_ >= request_.wanted))
        return kernels::NoJob::all_given;
      if (!search_) {
        const bool is_first = !has_begun_;
        begin_band();
        const bool may_be_long =
            is_first || by_lists_ || expected_steps_ > band_tolerance * walk_job_steps;
        if (may_be_long && run_.options().time_limit && !run_.keeps_checkpoints())
          return diving_job();
      }
      if (kernels::NextJob next = search_->next_job(grain); !is_all_given(next)) return next;
      end_band();
    }
  }

  bool emits_steadily() const override { return false; }

  // All jobs have ended. Unproved subsets can follow only if every proved one has been delivered.
  Unproved unproved(std::uint64_t skipped, std::uint64_t delivered) {
    run_.stats().proved_subsets = delivered;
    Unproved rest{.remark = delivered == 0
                                ? "; no subset is proved to be the best"
                                : fmt::format("; the listing is proved up to its subset number {}",
                                              delivered)};
    if (static_cast<double>(skipped + delivered) != written_ || schedule_.left().empty())
      return rest;
    const Decimal bound = request_.score_of(least_possible());
    run_.stats().score_bound = bound;
    rest.remark += fmt::format(", and {} can score better than {}",
                               delivered == 0 ? "none" : "no later one", bound.to_string());
    if (run_.keeps_checkpoints()) return rest;

    incumbents_.narrow(schedule_.left(), unproved_wanted());
    if (harvest_)
      incumbents_.offer_cheapest(harvest_->take(), request_.problems.front()->base().size());
    const Incumbents::Best& best = incumbents_.best();
    if (best.empty()) return rest;
    for (const auto& [cost, mask] : best)
      rest.subsets.insert(rest.subsets.end(), mask.begin(), mask.end());
    const Decimal score = request_.score_of(best.begin()->first);
    const Decimal gap = decimal_of(abs(scaled(score) - scaled(bound)), score.decimals());
    rest.remark +=
        fmt::format("; the unproved subsets start at a score of {}, which is {} from that bound",
                    score.to_string(), gap.to_string());
    return rest;
  }

 private:
  std::size_t unproved_wanted() const {
    return static_cast<std::size_t>(std::clamp(request_.wanted - written_, 0.0, most_unproved));
  }

  kernels::Sum least_possible() const {
    kernels::Sum least = schedule_.left().hi;
    for (const auto& priced : request_.problems) {
      if (const Sums costs = priced->possible(schedule_.left()); !costs.empty())
        least = std::min(least, costs.lo);
    }
    return least;
  }

  // Adds up some figure of the bands that have these costs.
  template <class Figure>
  double total_over(Sums costs, Figure figure) const {
    double total = 0;
    for (const auto& priced : request_.problems)
      total += priced->possible(costs).empty() ? 0 : figure(priced->band(costs));
    return total;
  }

  double expected_subsets(Sums costs) const {
    return total_over(costs, [&](const kernels::Problem& band) {
      return expected_matches(band, request_.context);
    });
  }

  double steps_by_lists(Sums costs) const {
    return total_over(costs, [&](const kernels::Problem& band) {
      const kernels::ListingCost cost = cost_of_search(band, {}, request_.context);
      return cost.bytes <= run_.memory() ? cost.steps + harvesting_steps * cost.matches : HUGE_VAL;
    });
  }

  // The list solvers take about as long for any narrow band, so those with few subsets are joined.
  // The bound itself is searched alone, since a list may well have a match there against all odds.
  void join_sparse_bands() {
    while (has_begun_ && !schedule_.is_narrowed() && schedule_.band() != schedule_.left() &&
           expected_subsets(schedule_.band()) < least_expected_subsets) {
      run_.poll();
      schedule_.widen(band_growth);
    }
  }

  // Returns whether the list solvers are forecast to be quicker than the walk. If they would take
  // little longer for all that is left, the band is widened to that.
  bool hands_over_to_lists(Harvest::Limits& limits) {
    if (expected_steps_ < least_band_steps) return false;
    if (!std::exchange(has_weighed_the_rest_, true)) {
      steps_for_the_rest_ = expected_subsets(schedule_.left()) < most_subsets_at_once
                                ? steps_by_lists(schedule_.left())
                                : HUGE_VAL;
    }
    if (steps_for_the_rest_ > band_tolerance * expected_steps_)
      return steps_by_lists(schedule_.band()) < expected_steps_;
    schedule_.widen(HUGE_VAL);
    limits.subsets = std::max(limits.subsets, band_growth * most_subsets_at_once);
    limits.steps =
        std::max(limits.steps, band_tolerance * std::exchange(steps_for_the_rest_, HUGE_VAL));
    return true;
  }

  void begin_band() {
    Harvest::Limits limits{
        std::max(least_band_subsets, band_tolerance * written_),
        std::min(most_band_bytes,
                 band_share_of_memory * (by_lists_ ? 2 * request_.context.memory : run_.memory())),
        by_lists_ ? HUGE_VAL : std::max(least_band_steps, band_growth * expected_steps_)};
    if (by_lists_) join_sparse_bands();
    has_begun_ = true;
    const bool is_streamed = by_lists_ ? schedule_.band().single() : is_too_large_;
    method_ = {.parts = parts_for_walk()};
    if (by_lists_ || (!is_streamed && hands_over_to_lists(limits)))
      method_.lists = request_.settings;
    if (!is_streamed) harvest_.emplace(request_.problems, schedule_.band(), limits);
    search_.emplace(request_.problems, schedule_.band(), method_, harvest_ ? &*harvest_ : nullptr,
                    request_.context);
  }

  std::size_t parts_for_walk() const {
    if (run_.threads() == 1) return 1;
    return static_cast<std::size_t>(
        std::min(expected_steps_ / walk_job_steps, walk_jobs_per_thread * run_.threads()));
  }

  void end_band() {
    const double written_before = std::exchange(written_, written_ + search_->emitted());
    search_.reset();
    is_too_large_ = false;
    if (!harvest_) {
      advance(std::nullopt, written_ > written_before);
    } else if (!harvest_->is_given_up()) {
      kernels::FoundSubsets found = harvest_->take();
      found.sort(!method_.lists, run_);
      written_ += static_cast<double>(found.size());
      sorted_ = std::make_shared<const kernels::FoundSubsets>(std::move(found));
      emitted_ = 0;
      advance(method_.lists ? std::nullopt : std::optional(harvest_->steps()),
              written_ > written_before);
    } else {
      is_too_large_ = harvest_->is_too_large() && schedule_.band().single();
      if (!harvest_->is_too_large())
        expected_steps_ = std::max(2 * expected_steps_, least_band_steps);
      schedule_.narrow();
    }
    harvest_.reset();
  }

  // The work is the steps of a whole walk, if the band had one, and otherwise the subsets so far.
  // Near the limit, the next band is meant to have just enough, unless the last had none to go by.
  void advance(std::optional<double> steps_walked, bool had_subsets) {
    constexpr double margin = 1.1;
    const double to_the_limit = std::max(margin, margin * request_.wanted / (written_ + 1));
    const bool aims_at_limit = steps_walked && had_subsets && to_the_limit < 2 * band_growth;
    schedule_.advance(steps_walked.value_or(written_) + 1,
                      aims_at_limit ? to_the_limit : band_growth);
    if (steps_walked) expected_steps_ = band_growth * *steps_walked;
  }

  kernels::Job emitting_job(std::uint64_t grain) {
    const std::size_t first = emitted_;
    emitted_ += std::min<std::uint64_t>(grain, sorted_->size() - first);
    return {[sorted = sorted_, first, end = emitted_](unsigned, kernels::Emitter& out) {
      sorted->emit(first, end, out);
    }};
  }

  kernels::Job diving_job() {
    const double least_steps =
        by_lists_ && written_ == 0 ? Incumbents::least_steps_for_lists : walk_job_steps;
    incumbents_.narrow(schedule_.left(), unproved_wanted());
    return incumbents_.dive(request_.problems,
                            std::max(least_steps, expected_steps_ / band_tolerance),
                            request_.context);
  }

  BestFirstRequest request_;
  Run& run_;
  bool by_lists_;
  kernels::BandSchedule schedule_;
  /// All the bands before the present one had so many subsets.
  double written_ = 0;
  bool has_begun_ = false;

  /// The walk is expected to take so many steps for the present band.
  double expected_steps_ = 0;
  /// The list solvers are forecast to take this long for all that is left, if that is small.
  bool has_weighed_the_rest_ = false;
  double steps_for_the_rest_ = HUGE_VAL;
  /// Whether the band is a single cost that had too many subsets to collect.
  bool is_too_large_ = false;

  BandMethod method_;
  std::optional<Harvest> harvest_;
  std::optional<BandSearch> search_;
  std::shared_ptr<const kernels::FoundSubsets> sorted_;
  std::size_t emitted_ = 0;
  /// Under a time limit, each band that may take long begins with a dive for these.
  Incumbents incumbents_;
};

}  // namespace

bool goes_by_list_solvers(const kernels::PricedProblems& problems,
                          const kernels::SearchSettings& settings) {
  return settings.solver != nullptr ||
         std::ranges::any_of(problems, &kernels::PricedProblem::is_flat);
}

void plan_best_first(Plan& plan, BestFirstRequest request, Run& run) {
  if (request.settings.solver == nullptr) run.stats().algorithm = "best-first";
  auto kernel = std::make_unique<BestFirst>(std::move(request), run);
  plan.unproved = [&best = *kernel, skip = plan.skip](std::uint64_t delivered) {
    return best.unproved(skip, delivered);
  };
  plan.kernel = std::move(kernel);
}

}  // namespace sumforge::engine
