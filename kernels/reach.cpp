#include "kernels/reach.hpp"

#include <cmath>

namespace sumforge::kernels {
namespace {

std::size_t rows_for(const Problem& problem) {
  return problem.by_length ? static_cast<std::size_t>(problem.lengths.hi) + 1 : 1;
}

}  // namespace

Cost Reach::cost(const Problem& problem) {
  if (problem.size() >= never) return {HUGE_VAL, HUGE_VAL};
  const double cells =
      static_cast<double>(rows_for(problem)) * static_cast<double>(problem.sums.hi + 1);
  return {cells * 2.2, cells * (2 + static_cast<double>(problem.size()) / word_bits)};
}

Reach::Reach(const Problem& problem, Supervisor& supervisor)
    : sums_(static_cast<std::size_t>(problem.sums.hi) + 1) {
  const std::size_t cells = rows_for(problem) * sums_;
  items_.reserve(cells);
  while (items_.size() < cells) {  // fresh pages are slow enough to be worth stopping for
    supervisor.poll();
    items_.resize(std::min(cells, items_.size() + (1 << 21)), never);
  }
  const std::size_t words = words_for(sums_);
  const std::size_t step = problem.by_length ? 1 : 0;
  std::vector<Mask> reached(rows_for(problem), Mask(words));
  reached[0][0] = 1;
  items_[0] = 0;

  std::size_t total = 0;
  for (std::uint16_t count = 0; const Item& item : problem.items) {
    if (item.weight >= static_cast<Sum>(sums_)) break;
    ++count;
    const auto weight = static_cast<std::size_t>(item.weight);
    const std::size_t skip = weight / word_bits;
    const std::size_t shift = weight % word_bits;
    total += weight;
    // Downwards, so that an item is not added to a sum that already has it.
    for (std::size_t length = std::min<std::size_t>(reached.size(), count + 1U); length-- > step;) {
      supervisor.poll();
      const Word* const from = reached[length - step].data();
      Word* const to = reached[length].data();
      const std::size_t most = problem.by_length ? std::min(total, length * weight) : total;
      for (std::size_t i = std::min(words, most / word_bits + 1); i-- > skip;) {
        const Word carried = i > skip ? from[i - skip - 1] >> 1 >> (word_bits - 1 - shift) : 0;
        const Word fresh = (from[i - skip] << shift | carried) & ~to[i];
        if (fresh == 0) continue;
        to[i] |= fresh;
        for_each_bit({&fresh, 1}, [&](std::size_t bit) {
          if (const std::size_t sum = i * word_bits + bit; sum < sums_)
            items_[length * sums_ + sum] = count;
        });
      }
    }
  }
}

}  // namespace sumforge::kernels
