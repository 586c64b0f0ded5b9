// The assignment that a group of targets has so far. It never uses an item twice.
#pragma once

#include "engine/matching/assignment_search.hpp"

namespace sumforge::engine {

/// Indices of target classes.
using Targets = std::vector<std::uint32_t>;

class Placement {
 public:
  explicit Placement(const MatchProblem& problem)
      : spare_(problem.all_items()),
        picks_(problem.targets.size()),
        holders_(problem.items.size()) {}

  /// By item class, how many no target has.
  const std::vector<int>& spare() const { return spare_; }
  const Assignment& picks_of(std::uint32_t target) const { return picks_[target]; }
  /// The targets that have items of this class, some of them more than once.
  const Targets& holders_of(std::uint32_t item_class) const { return holders_[item_class]; }

  /// How many members of these classes are matched, and with how many items.
  std::pair<int, Length> size_of(std::span<const std::uint32_t> targets) const {
    std::pair<int, Length> size;
    for (const std::uint32_t target : targets) {
      for (const Pick& pick : picks_[target])
        size = {size.first + pick.times, size.second + pick.times * pick.candidate.length};
    }
    return size;
  }

  /// What would be spare if these had nothing.
  std::vector<int> spare_without(const Targets& targets) const {
    std::vector<int> room = spare_;
    for (const std::uint32_t target : targets) {
      for (const Pick& pick : picks_[target]) pick.candidate.take_from(room, -pick.times);
    }
    return room;
  }

  void add(Pick pick) {
    pick.candidate.take_from(spare_, pick.times);
    for (const Use use : pick.candidate.uses) holders_[use.item_class].push_back(pick.target);
    picks_[pick.target].push_back(std::move(pick));
  }

  /// `picks` take the place of all that these targets had.
  void replace(const Targets& targets, Assignment picks) {
    spare_ = spare_without(targets);
    for (const std::uint32_t target : targets) {
      for (const Pick& pick : std::exchange(picks_[target], {})) {
        for (const Use use : pick.candidate.uses) std::erase(holders_[use.item_class], target);
      }
    }
    for (Pick& pick : picks) add(std::move(pick));
  }

 private:
  std::vector<int> spare_;
  std::vector<Assignment> picks_;
  std::vector<Targets> holders_;
};

}  // namespace sumforge::engine
