#include "kernels/consecutive/searches/local_search.hpp"

#include <deque>
#include <numeric>

#include "kernels/big.hpp"
#include "kernels/consecutive/searches/lookup.hpp"
#include "kernels/counting/distribution.hpp"

namespace sumforge::kernels {
namespace {

enum class Seed { maximal, minimal };

// {1..length}, and what the sum has in excess of that, if the class has any subset.
std::optional<std::pair<std::vector<Element>, std::int64_t>> lowest_and_excess(Element n,
                                                                               std::int64_t sum,
                                                                               Length length) {
  if (length < 0 || length > n || sum < triangle(length)) return std::nullopt;
  const std::int64_t excess = sum - triangle(length);
  if (excess > length * (n - length)) return std::nullopt;
  std::vector<Element> lowest(static_cast<std::size_t>(length));
  std::iota(lowest.begin(), lowest.end(), 1);
  return {{std::move(lowest), excess}};
}

// A class of {1..n}. Moves cannot cross a gap among the elements, so a target with elements
// included or excluded is sought within the class that has them all free.
struct Class {
  Class(const SubsetClass& target, Length chosen)
      : sum(target.sum), length(chosen + length_of(target.problem.base)) {
    for_each_bit(target.problem.base, [&](std::size_t bit) {
      n = static_cast<Element>(bit + 1);
      sum += n;
    });
    if (const auto elements = target.elements(); !elements.empty())
      n = std::max(n, elements.back());
  }

  double size(Supervisor& supervisor) const {
    Problem problem{.base = Mask(1), .sums = {sum, sum}, .lengths = {length, length}};
    for (std::uint32_t bit = 0; bit < n; ++bit) problem.items.push_back({bit + 1, bit});
    problem.tighten();
    return to_double(count_subsets(problem, supervisor));
  }

  Element n = 0;
  std::int64_t sum;
  Length length;
};

// Breadth first. The neighbours of a few subsets at a time are formed and then looked up together,
// which visits them in the same order as one by one.
class LocalSearch {
 public:
  LocalSearch(const SubsetClass& target, const Class& within, Seed seed, Emitter& out)
      : target_(target),
        class_(within),
        seed_(seed),
        out_(out),
        subset_(words_for(static_cast<std::size_t>(within.n))),
        free_(target.problem.words()),
        seen_(make_lookup(within.n, within.size(target.supervisor), target.supervisor)) {
    for (const Item& item : target.problem.items) flip(free_, item.bit);
  }

  void search() {
    const auto extreme = seed_ == Seed::maximal ? maximal_subset : minimal_subset;
    const auto first = extreme(class_.n, class_.sum, class_.length);
    if (!first) return;
    for (const Element element : *first) toggle(subset_, element);
    form(subset_);
    visit_formed();
    while (!queue_.empty()) {
      for (Word& word : subset_) {
        word = queue_.front();
        queue_.pop_front();
      }
      subset_.size() == 1 ? form_neighbours_in_word(subset_[0]) : form_neighbours();
      if (queue_.empty() || formed_size_ >= batch_words) visit_formed();
    }
  }

 private:
  // Enough to keep the memory busy, and little of the level 1 cache.
  static constexpr std::size_t batch_words = 256;
  static constexpr std::size_t most_neighbours_in_word = word_bits * word_bits / 4;

  // Shifts the lower of each pair of elements by one, and the higher the other way. The maximal
  // subset's elements can only move apart, and the minimal one's together.
  void form_neighbours() {
    const Element shift = seed_ == Seed::maximal ? -1 : +1;
    lower_.clear();
    higher_.clear();
    for_each_bit(subset_, [&](std::size_t bit) {
      const auto element = static_cast<Element>(bit + 1);
      if (is_vacant(element + shift)) lower_.push_back(element);
      if (is_vacant(element - shift)) higher_.push_back(element);
    });
    for (const Element low : lower_) {
      for (const Element high : higher_) {
        if (low >= high || low + shift >= high - shift) continue;
        const auto move = [&] {
          for (const Element element : {low, low + shift, high, high - shift})
            toggle(subset_, element);
        };
        move();
        form(subset_);
        move();  // and back
        if (formed_size_ >= batch_words) visit_formed();
      }
    }
  }

  // The same moves. A step from a bit to the next, either way, is an XOR with 3 * the lower bit.
  void form_neighbours_in_word(Word subset) {
    const Word vacant =
        ~subset & (~Word{0} >> (static_cast<Element>(word_bits) - std::max<Element>(class_.n, 1)));
    const Word steps_down = vacant & subset >> 1;
    const Word steps_up = subset & vacant >> 1;
    const bool apart = seed_ == Seed::maximal;
    Word* next = &formed_[formed_size_];
    for (Word lower = apart ? steps_down : steps_up; lower != 0; lower &= lower - 1) {
      const Word low = lower & -lower;
      const Word moved = subset ^ (3 * low);
      // The two steps must not share a bit.
      for (Word higher = (apart ? steps_up : steps_down) & -(4 * low); higher != 0;
           higher &= higher - 1)
        *next++ = moved ^ (3 * (higher & -higher));
    }
    formed_size_ = static_cast<std::size_t>(next - formed_.data());
  }

  bool is_vacant(Element element) const {
    return element >= 1 && element <= class_.n && !has(subset_, element);
  }

  void form(MaskView subset) {
    std::copy(subset.begin(), subset.end(), &formed_[formed_size_]);
    formed_size_ += subset.size();
  }

  void visit_formed() {
    const std::size_t words = subset_.size();
    out_.explore(formed_size_ / words);
    const std::size_t kept = seen_->keep_new({formed_.data(), std::exchange(formed_size_, 0)});
    for (std::size_t first = 0; first < kept; first += words) {
      const MaskView subset(&formed_[first], words);
      bool is_wanted = true;
      for (std::size_t i = 0; i < words; ++i) {
        queue_.push_back(subset[i]);
        is_wanted &= (subset[i] & ~free_[i]) == target_.problem.base[i];
      }
      if (is_wanted) target_.emit(subset, out_);
    }
  }

  const SubsetClass& target_;
  Class class_;
  Seed seed_;
  Emitter& out_;
  Mask subset_;
  Mask free_;
  std::unique_ptr<Lookup> seen_;
  /// The subsets whose neighbours are yet to be visited, end to end.
  std::deque<Word> queue_;
  /// Neighbours that have yet to be looked up, end to end.
  Mask formed_ = Mask(batch_words + std::max(most_neighbours_in_word, subset_.size()));
  std::size_t formed_size_ = 0;
  std::vector<Element> lower_;
  std::vector<Element> higher_;
};

// A whole sum is searched a length at a time.
Lengths lengths_of(const SubsetClass& target) {
  return target.length ? Lengths{*target.length, *target.length} : target.narrowed().lengths;
}

template <Seed From>
void search_locally(const SubsetClass& target, Emitter& out) {
  for (Lengths lengths = lengths_of(target); !lengths.empty(); ++lengths.lo) {
    LocalSearch(target, Class(target, lengths.lo), From, out).search();
  }
}

double local_search_bytes(const SubsetClass& target, double subsets) {
  const Class within(target, lengths_of(target).lo);
  const bool all_free = target.problem.consecutive() && length_of(target.problem.base) == 0;
  if (!all_free) subsets = within.size(target.supervisor);
  const std::size_t words = words_for(static_cast<std::size_t>(within.n));
  return lookup_bytes(within.n, subsets) + subsets * static_cast<double>(words * sizeof(Word));
}

}  // namespace

// Every element rises by the same amount, and the highest few by one more.
std::optional<std::vector<Element>> maximal_subset(Element n, std::int64_t sum, Length length) {
  auto start = lowest_and_excess(n, sum, length);
  if (!start) return std::nullopt;
  auto& [subset, excess] = *start;
  for (Length i = 0; i < length; ++i) {
    subset[i] += excess / length + (i >= length - excess % length ? 1 : 0);
  }
  return subset;
}

// The highest element rises as far as it can, then the next.
std::optional<std::vector<Element>> minimal_subset(Element n, std::int64_t sum, Length length) {
  auto start = lowest_and_excess(n, sum, length);
  if (!start) return std::nullopt;
  auto& [subset, excess] = *start;
  for (Length i = length - 1; i >= 0; --i) {
    const std::int64_t rise = std::min(excess, n - length);
    subset[i] += rise;
    excess -= rise;
  }
  return subset;
}

const Search local_from_maximal{search_locally<Seed::maximal>, local_search_bytes};
const Search local_from_minimal{search_locally<Seed::minimal>, local_search_bytes};

}  // namespace sumforge::kernels
