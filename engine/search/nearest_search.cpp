#include "engine/search/nearest_search.hpp"

#include "engine/search/driver.hpp"
#include "kernels/lists/model/greedy.hpp"

namespace sumforge::engine {
namespace {

using kernels::Lengths;
using kernels::ListSearch;
using kernels::Problem;
using kernels::Sums;

// A range search is preferred to narrowing if it is forecast to be this many times as quick, since
// it may have to be repeated.
constexpr double range_advantage = 4;
// A range search stops after this many matches, and the next has the window that they leave.
constexpr double matches_per_range = 32;
// It also stops once the window is this many times narrower than its range, which is far quicker.
constexpr Sum worthwhile_shrinking = 1024;
// After an empty range, the radius grows by at least this factor, and until a match is expected.
constexpr Sum radius_growth = 4;
// A search this short is not worth comparing with another.
constexpr double negligible_steps = 3e6;

class NearestSearch {
 public:
  NearestSearch(Problem problem, const kernels::ListSolver* solver, BestSums& best, Run& run)
      : problem_(std::move(problem)), solver_(solver), best_(best), run_(run) {
    problem_.by_length = problem_.lengths_matter();
  }

  void search() {
    if (problem_.hopeless()) return;
    Mask found;
    bool is_resumed = journal_.find("range", radius_, range_.lo, range_.hi, found);
    best_.offer_all(found);
    if (!is_resumed && !find_any_match()) return;
    for (bool is_first = true; !window().empty(); is_first = false) {
      if (!std::exchange(is_resumed, false)) begin_range();
      ListSearch of_range = range_search(range_);
      if (std::optional<ListSearch> narrowing = quicker_narrowing(of_range, is_first)) {
        run(std::move(*narrowing), range_);
        return;
      }
      if (run(std::move(of_range), range_) == Ending::stopped) continue;
      if (window().empty() || range_.covers(window())) return;
      radius_ = next_radius(radius_);
    }
  }

 private:
  void begin_range() {
    range_ = within(radius_);
    journal_.forget();
    record_range();
  }

  void record_range() const {
    if (journal_ && !range_.empty())
      journal_.record("range", radius_, range_.lo, range_.hi, best_.subsets());
  }

  // Returns the window's multiples of the weights' common factor, from the first to the last.
  Sums window() const {
    const Sums multiples = kernels::divided(best_.sums(), factor_);
    return {multiples.lo * factor_, multiples.hi * factor_};
  }

  // Returns the part of the window that is at most `radius` farther than its nearest sum.
  Sums within(Sum radius) const {
    const Sums all = window();
    const Sum target = std::clamp(best_.target(), all.lo, all.hi);
    const Sum below = kernels::divided({target, target}, factor_).hi * factor_;
    const Sum above = below == best_.target() || below == all.hi ? below : below + factor_;
    return all & Sums{below - radius, above + radius};
  }

  Sum next_radius(Sum radius) {
    for (radius = std::max(radius * radius_growth, factor_); within(radius) != window();
         radius *= radius_growth) {
      Problem plain = with_sums(within(radius));
      if (!plain.also.empty() || expected_matches(plain, solver_context(run_)) >= 1) break;
    }
    return radius;
  }

  Problem with_sums(Sums sums) const {
    Problem narrower = problem_;
    narrower.sums = sums;
    narrower.tighten();
    return narrower;
  }

  ListSearch range_search(Sums range) const {
    return search_for_first(presolve(with_sums(range), run_),
                            range.single() ? 1 : matches_per_range, run_, solver_, nullptr,
                            journal_ / "search");
  }

  // Returns the narrowing search, if that is the better way to go on. Where the range is expected
  // to have a match, only a table that serves all the sums at once can be better.
  std::optional<ListSearch> quicker_narrowing(ListSearch& of_range, bool is_first) const {
    if (journal_) return std::nullopt;  // a narrowing search cuts other jobs in every run
    const auto narrowing = [&] {
      return search_for_first(without_presolve(with_sums(window())), 1, run_, solver_, &best_);
    };
    if (solver_ != nullptr) return solver_->narrows ? std::optional(narrowing()) : std::nullopt;
    const kernels::ListingCost range = of_range.cost(1);
    if (range.steps > kernels::astronomic_steps) return narrowing();
    const auto is_one_table = [&](const kernels::ListingCost& cost) {
      return cost.solver->emits_steadily && !problem_.by_length && problem_.also.empty();
    };
    const bool is_expected = range.matches >= 1;
    if ((is_first && range.steps < negligible_steps) || (is_expected && !is_one_table(range)))
      return std::nullopt;
    ListSearch search = narrowing();
    const kernels::ListingCost whole = search.cost(1, range_advantage * range.steps);
    if (whole.steps > range_advantage * range.steps || (is_expected && !is_one_table(whole)))
      return std::nullopt;
    return search;
  }

  // The search stops after enough matches, or at one that leaves next to nothing of the range.
  Ending run(ListSearch search, Sums range) {
    const double steps = checked_cost(search, 1, run_).steps;
    if (steps > kernels::astronomic_steps && !std::exchange(has_warned_, true)) {
      run_.notice(fmt::format(
          "proving the nearest sum may take {}{}", effort_text(steps),
          run_.options().time_limit ? "" : "; --time-limit would give the best found by then"));
    }
    const auto most = static_cast<std::uint64_t>(search.planner().context().deciding_matches);
    const auto offer = [&](const Block& block) {
      best_.offer_all(block.words);
      record_range();
      return (window() & range).size() > range.size() / worthwhile_shrinking;
    };
    return search_on_threads(std::move(search), most, offer, run_);
  }

  // Greedy subsets seldom meet a further sum, so there any match of the query without its target
  // is looked for. Returns false if there is none.
  bool find_any_match() {
    if (problem_.also.empty()) {
      const auto length = problem_.by_length ? std::optional(likeliest_length()) : std::nullopt;
      if (const auto reduced = reduce(problem_, length))
        offer_greedy_subsets(*reduced, {best_, *reduced});
      return true;
    }
    return run(search_for_first(presolve(problem_, run_), 1, run_, nullptr, nullptr,
                                journal_ / "any"),
               problem_.sums) == Ending::stopped;
  }

  // Returns the length at which the middle of the extreme sums comes nearest the target.
  Length likeliest_length() const {
    const kernels::Totals totals(problem_.items);
    const Sum target = std::clamp(best_.target(), problem_.sums.lo, problem_.sums.hi);
    const auto distance = [&](Length length) {
      const Sums reach = totals.reach(length);
      return std::pair(!reach.contains(target),
                       kernels::magnitude(reach.lo + reach.hi - 2 * target));
    };
    const Lengths lengths = problem_.lengths;
    Length likeliest = lengths.lo;
    const Length step = lengths.size() / max_positions + 1;  // repeats can make them very many
    for (Length length = lengths.lo; length <= lengths.hi; length += step) {
      if (distance(length) < distance(likeliest)) likeliest = length;
    }
    return likeliest;
  }

  Problem problem_;
  const kernels::ListSolver* solver_;
  BestSums& best_;
  Run& run_;
  Sum factor_ = kernels::common_factor(problem_.items);
  /// Only a run with checkpoints keeps the state of the search, which is these and the best
  /// subsets.
  kernels::JournalPage journal_ =
      run_.keeps_checkpoints() ? run_.journal() / "nearest" : kernels::JournalPage();
  Sum radius_ = 0;
  Sums range_;
  bool has_warned_ = false;
};

}  // namespace

void search_nearest(const Problem& problem, const kernels::ListSolver* solver, BestSums& best,
                    Run& run) {
  NearestSearch(problem, solver, best, run).search();
}

}  // namespace sumforge::engine
