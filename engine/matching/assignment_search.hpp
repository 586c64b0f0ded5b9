// The exact search for an assignment of a few target classes that reaches a goal.
//
// It picks a candidate of a class, gives it to as many members as it can serve, then to one fewer
// and so on, and at last bars it. That covers every assignment once, and a target with no candidate
// left stays unmatched. A class whose candidates were too many to list gets more from the kernels
// whenever the known ones are used up, out of the items that are left by then.
#pragma once

#include "engine/matching/bounds.hpp"

namespace sumforge::engine {

/// So many members of a target class, each with these items.
struct Pick {
  std::uint32_t target;
  Candidate candidate;
  int times;

  bool operator==(const Pick&) const = default;
};
using Assignment = std::vector<Pick>;

struct Goal {
  /// At least so many targets, with at most so many items.
  int matched;
  Length most_items = max_positions;
  /// A class of which a member must be matched.
  std::optional<std::uint32_t> required = {};
};

/// `room` has the number of each item class that may be used. Nothing if the goal is out of reach.
std::optional<Assignment> find_assignment(const MatchProblem& problem, std::vector<OpenTarget> open,
                                          const std::vector<int>& room, const Goal& goal,
                                          Effort& effort);

}  // namespace sumforge::engine
