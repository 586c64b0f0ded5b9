#include "kernels/searches/frequency.hpp"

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
        counts_(size()) {
    counts_[0] = 1;
    for (const Element element : elements) {
      target.supervisor.poll();
      for (Length l = length_; l >= step_; --l) {
        for (std::int64_t s = sum_; s >= element; --s) at(l, s) += at(l - step_, s - element);
      }
    }
  }

  std::size_t size() const { return static_cast<std::size_t>((length_ + 1) * (sum_ + 1)); }
  std::int64_t sum() const { return sum_; }
  const Number& solutions() const { return counts_[size() - 1]; }

  /// How many solutions hold the element: P[t-e] - P[t-2e] + P[t-3e] - ...
  Number frequency(Element element) {
    Number total = 0;
    for (Length j = 1; j * step_ <= length_ && j * element <= sum_; ++j) {
      const Number& term = at(length_ - j * step_, sum_ - j * element);
      j % 2 == 1 ? total += term : total -= term;
    }
    return total;
  }

  /// Divides the element out: Q[s] = P[s] - Q[s-e].
  void drop(Element element) {
    for (Length l = step_; l <= length_; ++l) {
      Number* const row = &at(l, 0);
      const Number* const shorter = &at(l - step_, 0);
      for (std::int64_t s = element, end = sum_; s <= end; ++s) row[s] -= shorter[s - element];
    }
  }

  /// Becomes the part of `whole` that matters once the element is chosen.
  void follow(Counts& whole, Element element) {
    step_ = whole.step_;
    length_ = whole.length_ - step_;
    sum_ = whole.sum_ - element;
    if (counts_.size() < size()) counts_.resize(size());
    for (Length l = 0; l <= length_; ++l) std::copy_n(&whole.at(l, 0), sum_ + 1, &at(l, 0));
  }

 private:
  Number& at(Length l, std::int64_t s) {
    return counts_[static_cast<std::size_t>(l * (sum_ + 1) + s)];
  }

  Length step_ = 0;
  Length length_ = 0;
  std::int64_t sum_ = 0;
  std::vector<Number> counts_;
};

template <class Number>
class FrequencySearch {
 public:
  FrequencySearch(const SubsetClass& target, Pick rule, Emitter& out)
      : target_(target), rule_(rule), out_(out), chosen_(target.problem.words()) {
    calls_.push_back({target.elements(), {target.elements(), target}});
  }

  void search(std::size_t depth = 0) {
    auto& [available, counts] = calls_[depth];
    out_.explore();
    if (counts.solutions() == 0) return;
    if (counts.sum() == 0) return target_.emit(chosen_, out_);
    if (calls_.size() == depth + 1) calls_.emplace_back();

    while (counts.solutions() != 0) {
      const Element element = pick(available, counts);
      std::erase(available, element);
      counts.drop(element);
      out_.work(counts.size());

      calls_[depth + 1].available = available;
      calls_[depth + 1].counts.follow(counts, element);
      toggle(chosen_, element);
      search(depth + 1);
      toggle(chosen_, element);
    }
  }

 private:
  // The largest element wins a tie. One that is in no solution will not be in any later either.
  Element pick(std::vector<Element>& available, Counts<Number>& counts) const {
    Element best = 0;
    Number record = 0;
    std::size_t kept = 0;
    for (const Element element : available) {
      const Number frequency = counts.frequency(element);
      if (frequency == 0) continue;
      available[kept++] = element;
      if (best == 0 || (rule_ == Pick::most_frequent ? frequency >= record : frequency <= record)) {
        best = element;
        record = frequency;
      }
    }
    available.resize(kept);
    return best;
  }

  // The variables of the call at each depth, kept so that their memory is reused.
  struct Call {
    std::vector<Element> available;
    Counts<Number> counts;
  };

  const SubsetClass& target_;
  Pick rule_;
  Emitter& out_;
  std::deque<Call> calls_;
  Mask chosen_;
};

template <Pick Rule>
void search_by_frequency(const SubsetClass& target, Emitter& out) {
  if (count_subsets(target.narrowed(), target.supervisor).fits_ulong_p()) {
    FrequencySearch<std::uint64_t>(target, Rule, out).search();
  } else {
    FrequencySearch<mpz_class>(target, Rule, out).search();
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
  return 2 * rows * (static_cast<double>(target.sum + 1) * number + n * sizeof(Element));
}

}  // namespace

const Search max_frequency{search_by_frequency<Pick::most_frequent>, frequency_bytes};
const Search min_frequency{search_by_frequency<Pick::least_frequent>, frequency_bytes};

}  // namespace sumforge::kernels
