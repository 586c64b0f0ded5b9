// The textbook way to list the smallest subset sums, with a heap.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <queue>
#include <vector>

#include "reference.hpp"

namespace sumforge::reference {

// A subset leads to two others: with the next value as well, and with that in place of its
// greatest. A subset is kept as its greatest value and a link to the rest. Like the engine's
// digest, this writes each one's mask and adds up the words.
void smallest_sums(benchmark::State& state, Numbers numbers) {
  struct Link {
    std::uint32_t rest;
    std::uint32_t greatest;
  };
  struct Waiting {
    std::int64_t sum;
    Link link;
    bool operator<(const Waiting& other) const { return sum > other.sum; }
  };
  const auto wanted = static_cast<std::size_t>(numbers[0]);
  const Numbers values = numbers.subspan(1);
  for ([[maybe_unused]] auto iteration : state) {
    std::vector<Link> listed(1);  // the empty set
    listed.reserve(wanted);
    std::priority_queue<Waiting> heap;
    heap.push({values[0], {0, 0}});
    std::vector<std::uint64_t> mask((values.size() + 63) / 64);
    std::uint64_t digest = 0;
    while (listed.size() < wanted) {
      const auto [sum, link] = heap.top();
      heap.pop();
      const auto index = static_cast<std::uint32_t>(listed.size());
      listed.push_back(link);
      std::ranges::fill(mask, 0);
      for (std::uint32_t at = index; at != 0; at = listed[at].rest)
        mask[listed[at].greatest / 64] |= std::uint64_t{1} << listed[at].greatest % 64;
      digest = std::reduce(mask.begin(), mask.end(), digest);
      if (const std::uint32_t next = link.greatest + 1; next < values.size()) {
        heap.push({sum + values[next], {index, next}});
        heap.push({sum + values[next] - values[link.greatest], {link.rest, next}});
      }
    }
    state.SetLabel(fmt::format("{} {:016x}", listed.size(), digest));
  }
}

}  // namespace sumforge::reference
