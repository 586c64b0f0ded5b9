#include "kernels/lists/planner/any_search.hpp"

#include "kernels/lists/model/columns.hpp"

namespace sumforge::kernels {
namespace {

// The ordinary problems that a problem with a congruence falls into.
class Multiples {
 public:
  Multiples(Problem problem, bool by_length) : problem_(std::move(problem)), by_length_(by_length) {
    const Congruence congruence = std::exchange(problem_.congruence, std::nullopt).value();
    lengths_ = problem_.hopeless() ? Lengths{} : problem_.lengths;
    if (congruence.column.sums.size() >= congruence.modulus) return;
    modulus_ = congruence.modulus;
    problem_.by_length = problem_.by_length || problem_.lengths_matter();
    wanted_ = congruence.column.sums - congruence.column.sum_of(problem_.base);
    if (has_fewer_multiples_by_own_sum(congruence)) return;
    if (problem_.sums_matter()) problem_.also.push_back(as_further_sum(problem_));
    for (Item& item : problem_.items) item.weight = congruence.column.weight_of(item);
    std::ranges::stable_sort(problem_.items, {}, &Item::weight);
    problem_.sums = any_sum;
  }

  /// Returns the next problem, or nothing after the last.
  std::optional<Problem> next() {
    while (given_ == multiples_.size()) {
      if (lengths_.empty()) return std::nullopt;
      begin_lengths();
    }
    // The multiples go from the middle outwards, to either side in turn.
    const Sum middle = multiples_.lo + (multiples_.size() - 1) / 2;
    const Sum multiple = given_ % 2 == 0 ? middle - given_ / 2 : middle + (given_ + 1) / 2;
    ++given_;
    Problem part = problem_;
    part.sums = part.sums & (wanted_ + multiple * modulus_);
    part.tighten();
    return part;
  }

  /// Returns about how many of the present multiples are as likely as the first.
  double likely_multiples() const { return std::sqrt(static_cast<double>(multiples_.size())); }

 private:
  // The problem's own sum can stand for that of the remainders, and a narrow one has few multiples.
  bool has_fewer_multiples_by_own_sum(const Congruence& congruence) const {
    Sum all_remainders = 0;
    for (const Item& item : problem_.items) {
      if (remainder(item.weight, modulus_) != congruence.column.weight_of(item)) return false;
      all_remainders += congruence.column.weight_of(item) * item.copies;
    }
    return problem_.sums_matter() && problem_.sums.size() <= all_remainders;
  }

  void begin_lengths() {
    problem_.lengths = {lengths_.lo, by_length_ ? lengths_.lo : lengths_.hi};
    lengths_.lo = problem_.lengths.hi + 1;
    const Sums reach = Totals(problem_.items).reach(problem_.lengths) & problem_.sums;
    multiples_ = modulus_ == 0 || reach.empty()
                     ? Sums{0, 0}
                     : divided({reach.lo - wanted_.hi, reach.hi - wanted_.lo}, modulus_);
    given_ = 0;
  }

  /// Its own sum is congruent to that of the remainders, and is wanted here for the multiple zero.
  Problem problem_;
  Sums wanted_ = any_sum;
  bool by_length_;
  /// This is zero if every remainder is wanted.
  Sum modulus_ = 0;
  /// These lengths have not begun.
  Lengths lengths_;
  Sums multiples_;
  Sum given_ = 0;
};

ListSearch ordinary_search(Problem problem, const SearchSettings& settings,
                           const SolverContext& context) {
  return {presolve(std::move(problem), context.supervisor), settings, context};
}

class SearchByMultiples final : public Kernel {
 public:
  SearchByMultiples(const Problem& problem, SearchSettings settings, SolverContext context)
      : multiples_(problem, settings.order == Order::shortest_first),
        settings_(std::move(settings)),
        context_(std::move(context)) {}

  NextJob next_job(std::uint64_t grain) override {
    if (std::exchange(has_ended_, false)) current_.reset();
    if (!current_) {
      std::optional<Problem> part = multiples_.next();
      if (!part) return NoJob::all_given;
      SolverContext context = context_;
      context.journal = context.journal / ("multiple" + std::to_string(begun_++));
      current_ = ordinary_search(std::move(*part), settings_, context).kernel();
    }
    NextJob next = current_->next_job(grain);
    if (Job* const job = std::get_if<Job>(&next)) job->share = 0;
    has_ended_ = is_all_given(next);
    if (has_ended_) return NoJob::until_all_are_delivered;
    return next;
  }

  bool emits_steadily() const override { return false; }
  std::string decisions() const override {
    const std::string_view solver = settings_.solver != nullptr ? settings_.solver->name : "auto";
    return std::string(solver) + " by multiples " + std::to_string(context_.memory);
  }

 private:
  Multiples multiples_;
  SearchSettings settings_;
  SolverContext context_;
  std::unique_ptr<Kernel> current_;
  /// Whether `current_` has given all its jobs. It is kept until they have ended.
  bool has_ended_ = false;
  std::uint64_t begun_ = 0;
};

}  // namespace

std::unique_ptr<Kernel> search_of(const Problem& problem, const SearchSettings& settings,
                                  const SolverContext& context) {
  if (!problem.congruence) return ordinary_search(problem, settings, context).kernel();
  return std::make_unique<SearchByMultiples>(problem, settings, context);
}

ListingCost cost_of_search(const Problem& problem, const SearchSettings& settings,
                           const SolverContext& context) {
  if (!problem.congruence) return ordinary_search(problem, settings, context).cost();
  Multiples multiples(problem, false);
  ListingCost cost =
      ordinary_search(multiples.next().value_or(Problem{.base = problem.base}), settings, context)
          .cost();
  cost.steps *= multiples.likely_multiples();
  cost.matches *= multiples.likely_multiples();
  return cost;
}

double expected_matches(const Problem& problem, const SolverContext& context) {
  if (problem.hopeless()) return 0;
  Problem plain = problem;
  plain.congruence.reset();
  const std::optional<ReducedProblem> reduced =
      reduce(plain, plain.lengths.single() ? std::optional(plain.lengths.lo) : std::nullopt);
  const double matches = reduced ? estimate_matches(*reduced, context).all : 0;
  if (!problem.congruence) return matches;
  return matches * static_cast<double>(problem.congruence->column.sums.size()) /
         static_cast<double>(problem.congruence->modulus);
}

}  // namespace sumforge::kernels
