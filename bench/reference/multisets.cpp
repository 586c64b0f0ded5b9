// The plain ways to list multisets.
#include <algorithm>
#include <functional>
#include <vector>

#include "reference.hpp"

namespace sumforge::reference {
namespace {

// The heaviest values first, each used as often as fits. The lightest needs no loop, but a
// division.
struct RepeatedSearch {
  void search(std::size_t index, std::int64_t most) {
    const std::int64_t value = values[index];
    if (index + 1 == values.size()) {
      found += most % value <= spread ? 1 : 0;
      return;
    }
    for (; most >= values.back(); most -= value) search(index + 1, most);
    found += most >= 0 && most <= spread ? 1 : 0;
  }

  std::vector<std::int64_t> values;
  /// Less than every value.
  std::int64_t spread;
  std::uint64_t found = 0;
};

}  // namespace

// Kelleher and O'Sullivan, "Generating All Partitions: A Comparison of Two Encodings", show that
// this order is the quickest, and that the last two parts deserve a loop of their own.
void ascending_compositions(benchmark::State& state, Numbers numbers) {
  std::vector<int> storage(static_cast<std::size_t>(numbers[0]) + 1);
  int* parts = storage.data();
  benchmark::DoNotOptimize(parts);
  while (state.KeepRunning()) {
    std::uint64_t visited = 0;
    const auto visit = [&] {
      benchmark::ClobberMemory();  // the parts have to be stored, but nothing reads them
      ++visited;
    };
    parts[0] = 0;
    int rest = static_cast<int>(numbers[0]) - 1;
    for (int last = 1; last > 0;) {
      int least = parts[--last] + 1;
      for (; 2 * least <= rest; rest -= least) parts[last++] = least;
      for (; least <= rest; ++least, --rest) {
        parts[last] = least;
        parts[last + 1] = rest;
        visit();
      }
      parts[last] = least + rest;
      rest += least - 1;
      visit();
    }
    state.SetLabel(std::to_string(visited));
  }
}

void repeated_search(benchmark::State& state, Numbers numbers) {
  while (state.KeepRunning()) {
    RepeatedSearch search{{numbers.begin() + 2, numbers.end()}, numbers[1] - numbers[0]};
    std::sort(search.values.begin(), search.values.end(), std::greater());
    search.search(0, numbers[1]);
    state.SetLabel(std::to_string(search.found));
  }
}

}  // namespace sumforge::reference
