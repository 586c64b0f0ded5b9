#include "kernels/consecutive/searches/frequency.hpp"

#include <climits>

#include <deque>

#include "kernels/counting/distribution.hpp"

namespace sumforge::kernels {
namespace {

enum class Pick { most_frequent, least_frequent };

// How many subsets of the available elements have each length and sum, up to the wanted ones: the
// product of their (1 + y x^e). Where no length is wanted there is one row, and y is 1.
//
// A Number that wraps around still gives every count that fits in it.
template <class Number>
class Counts {
 public:
  Counts() = default;

  Counts(const std::vector<Element>& elements, const SubsetClass& target)
      : step_(target.length ? 1 : 0),
        length_(target.length.value_or(0)),
        sum_(target.sum),
        stride_(sum_ + 1),
        counts_(size()) {
    counts_[0] = 1;
    for (const Element element : elements) {
      target.supervisor.poll();
      for (Length l = length_; l >= step_; --l) {
        for (std::int64_t s = sum_; s >= element; --s) row(l)[s] += row(l - step_)[s - element];
      }
    }
  }

  std::size_t size() const { return static_cast<std::size_t>((length_ + 1) * stride_); }
  const Number& solutions() const { return row(length_)[sum_]; }

  /// How many solutions hold the element: P[t-e] - P[t-2e] + P[t-3e] - ...
  Number frequency(Element element) const {
    Number total = 0;
    Length l = length_;
    for (std::int64_t s = sum_; (l -= step_) >= 0 && (s -= element) >= 0;) {
      total += row(l)[s];
      if ((l -= step_) < 0 || (s -= element) < 0) break;
      total -= row(l)[s];
    }
    return total;
  }

  /// Divides the element out: Q[s] = P[s] - Q[s-e].
  void drop(Element element) {
    for (Length l = step_; l <= length_; ++l) {
      Number* const longer = row(l);
      const Number* const shorter = row(l - step_);
      for (std::int64_t s = element, end = sum_; s <= end; ++s) longer[s] -= shorter[s - element];
    }
  }

  /// Keeps only the part that matters once the element is chosen.
  void choose(Element element) {
    length_ -= step_;
    sum_ -= element;
  }

  /// Becomes that part of another table.
  void follow(const Counts& whole, Element element) {
    step_ = whole.step_;
    length_ = whole.length_ - step_;
    sum_ = whole.sum_ - element;
    stride_ = sum_ + 1;
    if (counts_.size() < size()) counts_.resize(size());
    for (Length l = 0; l <= length_; ++l) std::copy_n(whole.row(l), stride_, row(l));
  }

 private:
  Number* row(Length l) { return counts_.data() + l * stride_; }
  const Number* row(Length l) const { return counts_.data() + l * stride_; }

  Length step_ = 0;
  Length length_ = 0;
  std::int64_t sum_ = 0;
  std::int64_t stride_ = 0;
  std::vector<Number> counts_;
};

// A pick splits the solutions into those with the element and the rest. The frequencies among the
// first are read from the table, and those among the rest are what that leaves.
template <class Number>
class FrequencySearch {
 public:
  FrequencySearch(const SubsetClass& target, Pick rule, Emitter& out)
      : target_(target), rule_(rule), out_(out) {}

  void run() {
    Call& first = calls_.emplace_back();
    first.counts = {target_.elements(), target_};
    first.chosen.resize(target_.problem.words());
    for (const Element element : target_.elements()) {
      if (Number frequency = first.counts.frequency(element); frequency != 0)
        first.candidates.push_back({element, std::move(frequency)});
    }
    out_.explore();
    if (first.counts.solutions() != 0) search(0, first.counts.solutions());
  }

 private:
  struct Candidate {
    Element element;
    Number frequency;
  };

  // The variables of the call at each depth, kept so that their memory is reused.
  struct Call {
    /// Ascending. Only the elements that are in some solution.
    std::vector<Candidate> candidates;
    Counts<Number> counts;
    Mask chosen;
  };

  void search(std::size_t depth, Number solutions) {
    if (calls_.size() == depth + 1) calls_.emplace_back();
    Call& call = calls_[depth];
    while (solutions != 1) {
      const auto [element, frequency] = pick(call.candidates);
      call.counts.drop(element);
      out_.explore();
      out_.work(call.counts.size());
      if (frequency == solutions) {  // there is no rest, so this call goes on as the next would
        call.counts.choose(element);
        toggle(call.chosen, element);
      } else {
        split(call, calls_[depth + 1], element);
        search(depth + 1, frequency);
        solutions -= frequency;
      }
    }
    // The last solution has all the candidates, which would be picked one by one.
    for (const Candidate& candidate : call.candidates) toggle(call.chosen, candidate.element);
    out_.explore(call.candidates.size());
    target_.emit(call.chosen, out_);
  }

  // The largest element wins a tie.
  Candidate pick(std::vector<Candidate>& candidates) const {
    auto best = candidates.begin();
    for (auto other = best; other != candidates.end(); ++other) {
      if (rule_ == Pick::most_frequent ? other->frequency >= best->frequency
                                       : other->frequency <= best->frequency) {
        best = other;
      }
    }
    Candidate picked = std::move(*best);
    candidates.erase(best);
    return picked;
  }

  static void split(Call& rest, Call& with, Element element) {
    with.counts.follow(rest.counts, element);
    with.chosen = rest.chosen;
    toggle(with.chosen, element);
    with.candidates.resize(rest.candidates.size());
    std::size_t kept_with = 0;
    std::size_t kept_rest = 0;
    for (Candidate candidate : rest.candidates) {
      const Number together = with.counts.frequency(candidate.element);
      candidate.frequency -= together;
      with.candidates[kept_with] = {candidate.element, together};
      rest.candidates[kept_rest] = candidate;
      kept_with += together != 0 ? 1 : 0;
      kept_rest += candidate.frequency != 0 ? 1 : 0;
    }
    with.candidates.resize(kept_with);
    rest.candidates.resize(kept_rest);
  }

  const SubsetClass& target_;
  Pick rule_;
  Emitter& out_;
  std::deque<Call> calls_;
};

template <Pick Rule>
void search_by_frequency(const SubsetClass& target, Emitter& out) {
  const mpz_class solutions = count_subsets(target.narrowed(), target.supervisor);
  if (solutions.fits_uint_p()) {
    FrequencySearch<std::uint32_t>(target, Rule, out).run();
  } else if (solutions.fits_ulong_p()) {
    FrequencySearch<std::uint64_t>(target, Rule, out).run();
  } else {
    FrequencySearch<mpz_class>(target, Rule, out).run();
  }
}

// Each deeper call's table has a row fewer, and a vector that grows may take double.
double frequency_bytes(const SubsetClass& target, double subsets) {
  const auto n = static_cast<double>(target.problem.size());
  const double rows = target.length ? static_cast<double>(triangle(*target.length + 1)) : n + 1;
  constexpr double greatest_word = 1e19;
  constexpr double heap_overhead = 32;
  const double number =
      subsets < greatest_word ? sizeof(Word) : sizeof(mpz_class) + heap_overhead + n / CHAR_BIT;
  return 2 * rows * (static_cast<double>(target.sum + 1) * number + n * (sizeof(Element) + number));
}

}  // namespace

const Search max_frequency{search_by_frequency<Pick::most_frequent>, frequency_bytes};
const Search min_frequency{search_by_frequency<Pick::least_frequent>, frequency_bytes};

}  // namespace sumforge::kernels
