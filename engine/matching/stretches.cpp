#include "engine/matching/stretches.hpp"

namespace sumforge::engine {
namespace {

std::optional<Candidate> earliest_stretch(const MatchProblem& problem, const TargetClass& target,
                                          std::span<const int> spare, Effort& effort) {
  const auto [begin, end] = target.eligible;
  for (std::uint32_t first = begin; first < end; ++first) {
    effort.spend(spare[first] == 0 ? 1 : end - first);
    Sum sum = 0;
    int length = 0;
    for (std::uint32_t last = first; spare[first] > 0 && last < end; ++last) {
      sum += problem.items[last].value * spare[last];
      length += spare[last];
      if (!target.sums.contains(sum) || !problem.lengths.contains(length)) continue;
      Candidate stretch{length, {}};
      for (std::uint32_t i = first; i <= last; ++i) {
        if (spare[i] > 0) stretch.uses.push_back({i, spare[i]});
      }
      return stretch;
    }
  }
  return std::nullopt;
}

}  // namespace

Placement placement_of_stretches(const MatchProblem& problem, Effort& effort) {
  Placement placement(problem);
  effort.suffices(HUGE_VAL, [&] {
    for (std::uint32_t index = 0; index < problem.targets.size(); ++index) {
      const TargetClass& target = problem.targets[index];
      for (int left = target.size(); left > 0; --left) {
        std::optional<Candidate> stretch =
            earliest_stretch(problem, target, placement.spare(), effort);
        if (!stretch) break;
        placement.add({index, std::move(*stretch), 1});
      }
    }
  });
  return placement;
}

}  // namespace sumforge::engine
