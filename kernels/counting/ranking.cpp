#include "kernels/counting/ranking.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/big.hpp"
#include "kernels/counting/descent.hpp"
#include "kernels/counting/distribution.hpp"

namespace sumforge::kernels {
namespace {

mpz_class count_within(Problem problem, Sums sums, Lengths lengths, Supervisor& supervisor) {
  problem.sums = problem.sums & sums;
  problem.lengths = problem.lengths & lengths;
  problem.tighten();
  return count_subsets(problem, supervisor);
}

// Ranks are compared as doubles where that tells them apart, since those lie side by side.
std::vector<Descent*> by_falling_rank(std::vector<Descent>& descents) {
  std::vector<std::pair<double, Descent*>> keyed;
  keyed.reserve(descents.size());
  for (Descent& descent : descents) keyed.emplace_back(to_double(descent.rank), &descent);
  std::sort(keyed.begin(), keyed.end(), [](const auto& a, const auto& b) {
    return a.first != b.first ? a.first > b.first : a.second->rank > b.second->rank;
  });
  std::vector<Descent*> sorted;
  sorted.reserve(keyed.size());
  for (const auto& [key, descent] : keyed) sorted.push_back(descent);
  return sorted;
}

// Turns each descent's rank in the listing into its class and its rank there. The sums are taken
// in growing windows, so that an early rank does not pay for the table of the whole family.
bool locate(const Problem& problem, std::vector<Descent>& descents, Supervisor& supervisor) {
  std::vector<Descent*> waiting = by_falling_rank(descents);
  mpz_class before;
  mpz_class after;
  // A faster growth repeats less of the table, and may go further past the last rank.
  constexpr Sum first_width = 1024;
  constexpr Sum growth = 8;
  Sum width = first_width;
  for (Sums rest = problem.sums; !rest.empty() && !waiting.empty(); width *= growth) {
    Problem window = problem;
    window.sums = rest & Sums{rest.lo, rest.lo + width};
    rest.lo = window.sums.hi + 1;
    window.tighten();
    const Grouping classes{.sum = true, .length = problem.by_length};
    tabulate(window, classes, supervisor, [&](const Group& group, const mpz_class& count) {
      after += count;
      for (; !waiting.empty() && waiting.back()->rank < after; waiting.pop_back()) {
        waiting.back()->rank -= before;
        waiting.back()->sum = group.sum;
        waiting.back()->length = problem.by_length ? group.length : -1;
      }
      before = after;
    });
  }
  return waiting.empty();
}

}  // namespace

mpz_class rank_of(const Problem& problem, MaskView subset, Supervisor& supervisor) {
  Descent descent{.chosen = problem.repeats ? Mask(subset.begin(), subset.end())
                                            : Mask(words_for(problem.items.size()))};
  Length length = 0;
  for (std::size_t i = 0; i < problem.items.size(); ++i) {
    const std::uint32_t uses = problem.items[i].uses_in(subset);
    if (uses > 0 && !problem.repeats) flip(descent.chosen, i);
    descent.sum += uses * problem.items[i].weight;
    length += uses;
  }
  const Sum sum = descent.sum;
  mpz_class before = count_within(problem, {-beyond_any_sum, sum - 1}, problem.lengths, supervisor);
  if (problem.by_length) {
    descent.length = length;
    before += count_within(problem, {sum, sum}, {0, descent.length - 1}, supervisor);
  }
  descend(problem, {&descent, 1}, Wanted::rank, supervisor);
  return before + descent.rank;
}

std::vector<Mask> unrank(const Problem& problem, const std::vector<mpz_class>& ranks,
                         Supervisor& supervisor) {
  std::vector<Descent> descents;
  descents.reserve(ranks.size());
  const Mask none = problem.repeats ? problem.base : Mask(words_for(problem.items.size()));
  for (const mpz_class& rank : ranks) descents.push_back({.rank = rank, .chosen = none});
  if (!locate(problem, descents, supervisor)) return {};
  descend(problem, descents, Wanted::subset, supervisor);
  std::uint32_t position = 0;
  const bool items_are_positions =
      std::all_of(problem.items.begin(), problem.items.end(),
                  [&](const Item& item) { return item.bit == position++; });
  std::vector<Mask> subsets(descents.size(), problem.base);
  for (std::size_t i = 0; i < descents.size(); ++i) {
    const Mask& chosen = descents[i].chosen;
    if (problem.repeats) {
      subsets[i] = chosen;
    } else if (items_are_positions) {
      std::transform(chosen.begin(), chosen.end(), subsets[i].begin(), subsets[i].begin(),
                     std::bit_xor());
    } else {
      for_each_bit(chosen, [&](std::size_t j) { flip(subsets[i], problem.items[j].bit); });
    }
  }
  return subsets;
}

// The descent divides each item out of the table, however quickly the table was made.
Cost unrank_cost(const Problem& problem) {
  Cost cost = tabulation_cost(problem, {.sum = true, .length = problem.by_length});
  cost.steps += cost.bytes / sizeof(Word) * static_cast<double>(problem.size());
  return cost;
}

}  // namespace sumforge::kernels
