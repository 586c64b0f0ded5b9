// The part of Tails that makes lists of runs. tails.hpp describes them.
#include "kernels/consecutive/stream/tails.hpp"

namespace sumforge::kernels {
namespace {

// A list has at most this many runs, and covers at most as many further items. Longer lists would
// save the walk more of its steps, and take more of the cache.
constexpr std::uint32_t most_runs = 64;
static_assert(most_runs <= UINT8_MAX);

TailRun run_of(const Tail& tail, std::size_t count) {
  return {.tails = tail.masks,
          .count = static_cast<std::uint16_t>(count),
          .halves = static_cast<std::uint16_t>(tail.width)};
}

}  // namespace

const RunList* Tails::grown_runs(Tail& tail, const Node& node) {
  if (tail.runs == nullptr && !start_runs(tail)) return nullptr;
  RunList& list = *tail.runs;
  while (list.covered < std::min(node.items, list.ceiling)) {
    if (!cover_next_top(list, node)) list.ceiling = list.covered;
  }
  return &list;
}

// The first run is the table itself, which has stopped growing.
bool Tails::start_runs(Tail& tail) {
  const Span tops =
      Span{tail.covered, tail.tops.last}.below(std::min(head_items_, tail.covered + most_runs));
  if (&tail == &uncached_ || tops.empty()) return false;
  auto* const list = allocate<RunList>(1);
  auto* const ends = allocate<std::uint8_t>(tops.size() + 1);
  if (list == nullptr || ends == nullptr) return false;
  *list = {.first_top = tops.first, .covered = tops.first, .ceiling = tops.last, .ends = ends};
  const TailRun own = run_of(tail, tail.count(tail.covered));
  if (own.count > 0 && !append(*list, 0, {&own, 1}, {})) return false;
  ends[0] = own.count > 0 ? 1 : 0;
  tail.runs = list;
  return true;
}

bool Tails::cover_next_top(RunList& list, const Node& node) {
  const std::uint32_t top = list.covered;
  std::size_t size = list.within(top).size();
  for (Span uses = ground_.uses(node, top); !uses.empty(); ++uses.first) {
    const Node child = ground_.after(node, top, uses.first);
    Tail& rest = grown(child);
    const TailRun whole = run_of(rest, rest.count(top));
    std::span<const TailRun> runs{&whole, whole.count > 0 ? 1U : 0U};
    if (!rest.is_whole(top)) {
      const RunList* const lower = grown_runs(rest, child);
      if (lower == nullptr || lower->covered < std::min(top, rest.tops.last)) return false;
      runs = lower->within(top);
    }
    RunHead head{};
    flip_field(head, ground_.bit(top), ground_.pattern(top, uses.first));
    if (!append(list, size, runs, head)) return false;
    size += runs.size();
  }
  list.ends[++list.covered - list.first_top] = static_cast<std::uint8_t>(size);
  return true;
}

// Puts runs after the first `size` of a list, each with the items of `head` as well as its own.
bool Tails::append(RunList& list, std::size_t size, std::span<const TailRun> runs,
                   const RunHead& head) {
  const std::size_t needed = size + runs.size();
  if (needed > most_runs) return false;
  if (needed > list.capacity) {
    const std::size_t capacity = std::min<std::size_t>(most_runs, capacity_growth * needed);
    TailRun* const larger = allocate<TailRun>(capacity);
    if (larger == nullptr) return false;
    std::copy_n(list.runs, size, larger);
    list.runs = larger;
    list.capacity = static_cast<std::uint32_t>(capacity);
  }
  for (TailRun run : runs) {
    run.first = size == 0 ? 0 : list.runs[size - 1].end();
    for (std::size_t word = 0; word < head.size(); ++word) run.head[word] |= head[word];
    list.runs[size++] = run;
  }
  return true;
}

}  // namespace sumforge::kernels
