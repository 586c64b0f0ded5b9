#include "kernels/counting/sampling.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "kernels/counting/distribution.hpp"
#include "kernels/counting/ranking.hpp"

namespace sumforge::kernels {
namespace {

// Where any sum will do, a length drawn by its share and a shuffle need no table of sums.
std::vector<Mask> draw_any_sum(const Problem& problem, const std::vector<mpz_class>& ranks,
                               RandomRanks& random, Supervisor& supervisor) {
  std::vector<std::size_t> waiting(ranks.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  std::sort(waiting.begin(), waiting.end(), [&](auto a, auto b) { return ranks[a] > ranks[b]; });
  std::vector<std::size_t> lengths(ranks.size());
  mpz_class so_far;
  tabulate(problem, {.length = true}, supervisor, [&](const Group& group, const mpz_class& count) {
    so_far += count;
    for (; !waiting.empty() && ranks[waiting.back()] < so_far; waiting.pop_back()) {
      lengths[waiting.back()] = static_cast<std::size_t>(group.length);
    }
  });

  std::vector<Mask> subsets(ranks.size(), problem.base);
  for (std::size_t i = 0; i < subsets.size(); ++i) {
    supervisor.poll();
    // Floyd's algorithm: a uniform choice with one draw for each member.
    for (std::size_t last = problem.items.size() - lengths[i]; last < problem.items.size();
         ++last) {
      const std::uint32_t bit = problem.items[random.below(last + 1)].bit;
      flip(subsets[i], holds(subsets[i], bit) ? problem.items[last].bit : bit);
    }
  }
  return subsets;
}

}  // namespace

std::uint64_t RandomRanks::below(std::uint64_t bound) {
  const int spare = std::countl_zero(bound);
  for (;;) {
    if (const std::uint64_t value = engine_() >> spare; value < bound) return value;
  }
}

mpz_class RandomRanks::below(const mpz_class& bound) {
  const std::size_t bits = mpz_sizeinbase(bound.get_mpz_t(), 2);
  Mask words(words_for(bits));
  mpz_class value;
  do {
    std::generate(words.begin(), words.end(), std::ref(engine_));
    words.back() >>= words.size() * word_bits - bits;
    mpz_import(value.get_mpz_t(), words.size(), -1, sizeof(Word), 0, 0, words.data());
  } while (value >= bound);
  return value;
}

std::vector<mpz_class> RandomRanks::below(const mpz_class& bound, std::size_t count) {
  std::vector<mpz_class> values(count);
  for (mpz_class& value : values) value = below(bound);
  return values;
}

std::vector<Mask> draw(const Problem& problem, const mpz_class& total, std::size_t count,
                       RandomRanks& random, Supervisor& supervisor) {
  const std::vector<mpz_class> ranks = random.below(total, count);
  const bool sums_matter = problem.sums_matter();
  if (!sums_matter && !problem.repeats) return draw_any_sum(problem, ranks, random, supervisor);
  Problem simplest = problem;
  if (!sums_matter) simplest.forget_sums();
  simplest.by_length = simplest.lengths_matter();
  return unrank(simplest, ranks, supervisor);
}

}  // namespace sumforge::kernels
