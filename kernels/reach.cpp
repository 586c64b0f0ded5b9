#include "kernels/reach.hpp"

#include <cassert>
#include <cmath>

#include "kernels/poll_timer.hpp"

namespace sumforge::kernels {
namespace {

// Each bundle is a step of its own, and threads meet after every step. That is repaid only if a
// part has about this many words of the bit sets; smaller tables are built in one job.
constexpr double least_words_per_part = 1 << 15;

// The forecast. It decides the planner's choice, on which a seed's draws depend.
constexpr double bytes_per_cell = 2.2;
constexpr double steps_per_cell = 2;

std::size_t rows_for(const Problem& problem) {
  return problem.by_length ? static_cast<std::size_t>(problem.lengths.hi) + 1 : 1;
}

}  // namespace

// Some copies of an item, which are added as one.
struct Reach::Bundle {
  std::size_t weight;
  /// Zero unless the problem is by length.
  std::size_t length;
  /// Of the items and the bundles up to this one: their number, their uses, and their greatest sum.
  std::size_t items;
  std::size_t uses;
  std::size_t total;
  /// Of one copy.
  std::size_t heaviest;
};

// It leaves out the uses that exceed every sum or length.
std::vector<Reach::Bundle> Reach::bundles_of(const Problem& problem) {
  std::vector<Bundle> bundles;
  Bundle next{};
  for (const Item& item : problem.items) {
    if (item.weight > problem.sums.hi) break;
    ++next.items;
    next.heaviest = static_cast<std::size_t>(item.weight);
    Sum copies = std::min<Sum>(item.copies, problem.by_length ? problem.lengths.hi : item.copies);
    if (item.weight > 0) copies = std::min(copies, problem.sums.hi / item.weight);
    for_each_bundle(static_cast<Length>(copies), [&](std::size_t size) {
      next.weight = size * next.heaviest;
      next.length = problem.by_length ? size : 0;
      next.uses += size;
      next.total += next.weight;
      bundles.push_back(next);
    });
  }
  return bundles;
}

// Keeps the sums that are reached as a bit set for each length. A bundle reads one copy of the sets
// and writes the other, so that no part reads what another writes.
class Reach::Builder {
 public:
  Builder(Reach& reach, Supervisor& supervisor)
      : reach_(reach),
        supervisor_(supervisor),
        bundles_(bundles_of(reach.problem_)),
        rows_(rows_for(reach.problem_)),
        words_(words_for(reach.sums_)),
        sets_(2 * rows_ * words_, supervisor) {}

  std::size_t parts() const {
    return std::min(words_, parts_for(static_cast<double>(rows_ * words_), least_words_per_part));
  }

  std::size_t bundles() const { return bundles_.size(); }

  void clear(std::size_t part, std::size_t parts) {
    PollTimer timer(supervisor_);
    const auto fill_part = [&](const auto& table, auto value) {
      const auto [first, last] = part_of(table.size(), part, parts);
      timer.fill(table.subspan(first, last - first), value);
    };
    fill_part(reach_.items_, never);
    fill_part(sets_, Word{0});
  }

  void add_empty_set() {
    reach_.items_[0] = 0;
    *set(0, 0) = *set(1, 0) = 1;
  }

  void add_bundle(std::size_t index, std::size_t part, std::size_t parts) {
    const Bundle& bundle = bundles_[index];
    const std::size_t skip = bundle.weight / word_bits;
    // The copy that is written is two bundles old, so it also lacks what the last one changed.
    const std::size_t stale =
        index == 0 ? skip : std::min(skip, bundles_[index - 1].weight / word_bits);
    for (std::size_t length = bundle.length > 0 ? 1 : 0; length < std::min(rows_, bundle.uses + 1);
         ++length) {
      supervisor_.poll();
      const std::size_t most =
          length > 0 ? std::min(bundle.total, length * bundle.heaviest) : bundle.total;
      const std::size_t end = std::clamp(most / word_bits + 1, stale, words_);
      const auto [first, last] = part_of(end - stale, part, parts);
      const std::size_t unchanged =
          length < bundle.length ? stale + last : std::clamp(skip, stale + first, stale + last);
      std::copy(set(index, length) + stale + first, set(index, length) + unchanged,
                set(index + 1, length) + stale + first);
      if (length >= bundle.length) shift_in(index, length, unchanged, stale + last);
    }
  }

 private:
  /// The sums that the first `bundles` reach with this length.
  Word* set(std::size_t bundles, std::size_t length) const {
    return &sets_[(bundles % 2 * rows_ + length) * words_];
  }

  // The words [first, last) of a set, none of them below the bundle's weight. Few have a new sum,
  // so a run of them is made without a branch, and looked through only if it has any.
  void shift_in(std::size_t index, std::size_t length, std::size_t first, std::size_t last) const {
    constexpr std::size_t run_words = 32;
    const Bundle& bundle = bundles_[index];
    const std::size_t skip = bundle.weight / word_bits;
    const std::size_t shift = bundle.weight % word_bits;
    const Word* const shorter = set(index, length - bundle.length);
    const Word* const before = set(index, length);
    Word* const after = set(index + 1, length);
    for (std::size_t end = first; first < last; first = end) {
      end = std::min(last, first + run_words);
      std::size_t i = first;
      Word fresh = 0;
      const auto put = [&](Word carried) {
        after[i] = before[i] | shorter[i - skip] << shift | carried;
        fresh |= after[i] ^ before[i];
        ++i;
      };
      if (i == skip) put(0);
      while (i < end) put(shorter[i - skip - 1] >> 1 >> (word_bits - 1 - shift));
      for (i = first; fresh != 0 && i < end; ++i)
        record(after[i] ^ before[i], i, length, bundle.items);
    }
  }

  void record(Word fresh, std::size_t word, std::size_t length, std::size_t items) const {
    for_each_bit({&fresh, 1}, [&](std::size_t bit) {
      if (const std::size_t sum = word * word_bits + bit; sum < reach_.sums_)
        reach_.items_[length * reach_.sums_ + sum] = static_cast<std::uint16_t>(items);
    });
  }

  Reach& reach_;
  Supervisor& supervisor_;
  std::vector<Bundle> bundles_;
  std::size_t rows_;
  std::size_t words_;
  TableArray<Word> sets_;
};

Cost Reach::cost(const Problem& problem) {
  if (problem.size() >= never) return {HUGE_VAL, HUGE_VAL};
  const double cells =
      static_cast<double>(rows_for(problem)) * static_cast<double>(problem.sums.hi + 1);
  double bundles = 0;
  for (const Item& item : problem.items) bundles += std::bit_width(item.copies);
  return {cells * bytes_per_cell, cells * (steps_per_cell + bundles / word_bits)};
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
  for (std::size_t i = 0; i < builder->bundles(); ++i)
    steps.push_back({parts, [=](std::size_t part) { builder->add_bundle(i, part, parts); }});
  if (parts > 1) return steps;
  return {{1, [all = std::move(steps)](std::size_t) { build_now(all); }}};
}

}  // namespace sumforge::kernels
