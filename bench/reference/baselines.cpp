// What a careful programmer would write from the textbook.
#include <algorithm>
#include <vector>

#include "reference.hpp"

namespace sumforge::reference {
namespace {

struct Partial {
  std::int64_t sum;
  std::uint64_t mask;
};

// Sorted by merging, as Horowitz and Sahni do.
std::vector<Partial> half_list(Numbers values, std::size_t first, std::size_t last) {
  std::vector<Partial> list{{0, 0}};
  for (std::size_t i = first; i < last; ++i) {
    std::vector<Partial> with = list;
    for (Partial& partial : with)
      partial = {partial.sum + values[i], partial.mask | std::uint64_t{1} << i};
    std::vector<Partial> merged(2 * list.size());
    std::merge(list.begin(), list.end(), with.begin(), with.end(), merged.begin(),
               [](const Partial& a, const Partial& b) { return a.sum < b.sum; });
    list = std::move(merged);
  }
  return list;
}

struct PrunedSearch {
  // `mask` is the sum of a subset's words, which is all that a digest needs.
  void search(std::size_t end, std::int64_t sum, std::size_t room, std::uint64_t mask) {
    if (sum == 0) return digest.add(mask);
    for (std::size_t i = end; room > 0 && i-- > 0;) {
      if (totals[i + 1] - totals[i + 1 - std::min(room, i + 1)] < sum) break;
      if (items[i].sum <= sum) search(i, sum - items[i].sum, room - 1, mask + items[i].mask);
    }
  }

  std::vector<Partial> items;
  std::vector<std::int64_t> totals{0};
  Digest digest;
};

}  // namespace

void horowitz_sahni(benchmark::State& state, Numbers numbers) {
  const Numbers values = numbers.subspan(1);
  while (state.KeepRunning()) {
    const std::vector<Partial> left = half_list(values, 0, values.size() / 2);
    const std::vector<Partial> right = half_list(values, values.size() / 2, values.size());
    Digest digest;
    std::size_t end = right.size();
    for (const Partial& partial : left) {
      const std::int64_t rest = numbers[0] - partial.sum;
      while (end > 0 && right[end - 1].sum > rest) --end;
      for (std::size_t i = end; i > 0 && right[i - 1].sum == rest; --i)
        digest.add(partial.mask | right[i - 1].mask);
    }
    state.SetLabel(digest.text());
  }
}

void pruned_search(benchmark::State& state, Numbers numbers) {
  while (state.KeepRunning()) {
    PrunedSearch search;
    for (const std::int64_t value : numbers.subspan(2)) {
      search.items.push_back({value, std::uint64_t{1} << search.items.size() % 64});
    }
    std::sort(search.items.begin(), search.items.end(),
              [](const Partial& a, const Partial& b) { return a.sum < b.sum; });
    for (const Partial& item : search.items)
      search.totals.push_back(search.totals.back() + item.sum);
    search.search(search.items.size(), numbers[0], static_cast<std::size_t>(numbers[1]), 0);
    state.SetLabel(search.digest.text());
  }
}

}  // namespace sumforge::reference
