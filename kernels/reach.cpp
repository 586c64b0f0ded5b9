#include "kernels/reach.hpp"

#include <cassert>
#include <cmath>

namespace sumforge::kernels {
namespace {

// Each item is a step of its own, and threads meet after every step. That is repaid only if a part
// has about this many words of the bit sets; smaller tables are built in one job.
constexpr double least_words_per_part = 1 << 15;

// Fresh pages are slow enough to be worth stopping for.
constexpr std::size_t cells_between_polls = 1 << 21;

// The forecast. It decides the planner's choice, on which a seed's draws depend.
constexpr double bytes_per_cell = 2.2;
constexpr double steps_per_cell = 2;

std::size_t rows_for(const Problem& problem) {
  return problem.by_length ? static_cast<std::size_t>(problem.lengths.hi) + 1 : 1;
}

}  // namespace

// Keeps the sums that are reached as a bit set for each length. An item reads one copy of the sets
// and writes the other, so that no part reads what another writes.
class Reach::Builder {
 public:
  Builder(Reach& reach, Supervisor& supervisor)
      : reach_(reach),
        supervisor_(supervisor),
        items_(reach.problem_.items),
        totals_(items_),
        rows_(rows_for(reach.problem_)),
        words_(words_for(reach.sums_)),
        sets_(2 * rows_ * words_, supervisor) {}

  std::size_t parts() const {
    return std::min(words_, parts_for(static_cast<double>(rows_ * words_), least_words_per_part));
  }

  /// The others are heavier than every sum.
  std::size_t light_items() const {
    return first_where(std::size_t{0}, items_.size(), [&](std::size_t i) {
      return items_[i].weight >= static_cast<Sum>(reach_.sums_);
    });
  }

  void clear(std::size_t part, std::size_t parts) {
    for (auto [first, last] = part_of(reach_.items_.size(), part, parts); first < last;
         first += cells_between_polls) {
      supervisor_.poll();
      std::fill_n(&reach_.items_[first], std::min(last - first, cells_between_polls), never);
    }
    const auto [first, last] = part_of(sets_.size(), part, parts);
    std::fill_n(sets_.data() + first, last - first, 0);
  }

  void add_empty_set() {
    reach_.items_[0] = 0;
    *set(0, 0) = *set(1, 0) = 1;
  }

  void add_item(std::size_t index, std::size_t part, std::size_t parts) {
    const std::size_t added_length = reach_.problem_.by_length ? 1 : 0;
    const auto weight = static_cast<std::size_t>(items_[index].weight);
    const auto total = static_cast<std::size_t>(totals_.lightest(static_cast<Length>(index) + 1));
    const std::size_t skip = weight / word_bits;
    const std::size_t shift = weight % word_bits;
    // The copy that is written is two items old, so it also lacks what the last item changed.
    const std::size_t stale =
        index == 0 ? skip : static_cast<std::size_t>(items_[index - 1].weight) / word_bits;
    for (std::size_t length = added_length; length < std::min(rows_, index + 2); ++length) {
      supervisor_.poll();
      const Word* const shorter = set(index, length - added_length);
      const Word* const before = set(index, length);
      Word* const after = set(index + 1, length);
      const std::size_t most = added_length > 0 ? std::min(total, length * weight) : total;
      const auto [first, last] =
          part_of(std::min(words_, most / word_bits + 1) - stale, part, parts);
      std::size_t i = stale + first;
      for (; i < std::min(stale + last, skip); ++i) after[i] = before[i];
      for (const std::size_t end = stale + last; i < end; ++i) {
        const Word carried = i > skip ? shorter[i - skip - 1] >> 1 >> (word_bits - 1 - shift) : 0;
        const Word fresh = (shorter[i - skip] << shift | carried) & ~before[i];
        after[i] = before[i] | fresh;
        if (fresh != 0) record(fresh, i, length, index + 1);
      }
    }
  }

 private:
  /// The sums that the lightest `items` reach with this length.
  Word* set(std::size_t items, std::size_t length) const {
    return &sets_[(items % 2 * rows_ + length) * words_];
  }

  void record(Word fresh, std::size_t word, std::size_t length, std::size_t items) const {
    for_each_bit({&fresh, 1}, [&](std::size_t bit) {
      if (const std::size_t sum = word * word_bits + bit; sum < reach_.sums_)
        reach_.items_[length * reach_.sums_ + sum] = static_cast<std::uint16_t>(items);
    });
  }

  Reach& reach_;
  Supervisor& supervisor_;
  const std::vector<Item>& items_;
  Totals totals_;
  std::size_t rows_;
  std::size_t words_;
  TableArray<Word> sets_;
};

Cost Reach::cost(const Problem& problem) {
  if (problem.size() >= never) return {HUGE_VAL, HUGE_VAL};
  const double cells =
      static_cast<double>(rows_for(problem)) * static_cast<double>(problem.sums.hi + 1);
  return {cells * bytes_per_cell,
          cells * (steps_per_cell + static_cast<double>(problem.size()) / word_bits)};
}

Reach::Reach(const Problem& problem)
    : problem_(problem), sums_(static_cast<std::size_t>(problem.sums.hi) + 1) {
  assert(problem.items.empty() || problem.items.front().weight >= 0);
}

BuildSteps Reach::build_steps(Supervisor& supervisor) {
  items_ = {rows_for(problem_) * sums_, supervisor};
  const auto builder = std::make_shared<Builder>(*this, supervisor);
  const std::size_t parts = builder->parts();
  BuildSteps steps{{parts, [=](std::size_t part) { builder->clear(part, parts); }},
                   {1, [=](std::size_t) { builder->add_empty_set(); }}};
  for (std::size_t item = 0, end = builder->light_items(); item < end; ++item)
    steps.push_back({parts, [=](std::size_t part) { builder->add_item(item, part, parts); }});
  if (parts > 1) return steps;
  return {{1, [all = std::move(steps)](std::size_t) { build_now(all); }}};
}

}  // namespace sumforge::kernels
