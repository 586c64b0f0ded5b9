// A query for match() in whole numbers, with what cannot be told apart gathered into classes.
//
// Equal invoices are common, and a search that told them apart would try each of their orders.
#pragma once

#include <sumforge/matching.hpp>

#include "engine/runtime/run.hpp"
#include "kernels/interval.hpp"

namespace sumforge::engine {

using kernels::Length;
using kernels::Lengths;
using kernels::Sum;
using kernels::Sums;

/// Items that have the same value and are open to the same targets.
struct ItemClass {
  Sum value = 0;
  /// Their positions, from 0.
  std::vector<std::uint32_t> members;

  int size() const { return static_cast<int>(members.size()); }
};

/// The item classes in [first, last).
struct ClassRange {
  std::uint32_t first = 0;
  std::uint32_t last = 0;
};

/// Targets that ask for the same sums, of the same items.
struct TargetClass {
  Sums sums;
  ClassRange eligible;
  std::vector<std::uint32_t> members;

  int size() const { return static_cast<int>(members.size()); }
};

/// So many items of one class.
struct Use {
  std::uint32_t item_class;
  int count;

  auto operator<=>(const Use&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// Items that add up to a target. The shorter of two is the lesser.
struct Candidate {
  int length = 0;
  /// Ascending.
  std::vector<Use> uses;

  /// How often it can be taken from `room`, which has a number for each item class.
  int times_in(std::span<const int> room) const {
    int times = INT32_MAX;
    for (const Use use : uses)
      times =
          std::min(times, use.count == 1 ? room[use.item_class] : room[use.item_class] / use.count);
    return times;
  }
  /// A negative number of times puts it back.
  void take_from(std::span<int> room, int times) const {
    for (const Use use : uses) room[use.item_class] -= times * use.count;
  }

  auto operator<=>(const Candidate&) const = default;  // NOLINT(modernize-use-nullptr)
};

struct MatchProblem {
  /// By group and then by date, so that a target's are next to each other.
  std::vector<ItemClass> items;
  /// Ascending by the start of what is eligible.
  std::vector<TargetClass> targets;
  Lengths lengths;

  /// The size of each item class.
  std::vector<int> all_items() const;
};

/// Throws for a query that makes no sense or is past a limit.
MatchProblem match_problem(const MatchQuery& query, Run& run);

}  // namespace sumforge::engine
