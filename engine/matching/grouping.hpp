// Splits targets into sets that cannot want the same item.
#pragma once

#include "engine/matching/target_group.hpp"

namespace sumforge::engine {

/// Before any candidate is known. No item is open to two batches, and the batches whose targets
/// have the fewest items to compete for come first.
std::vector<Targets> batches_of(const MatchProblem& problem);

/// By the items in their candidates. `lists` has one for each of `targets`.
std::vector<TargetGroup> groups_of(const MatchProblem& problem, const Targets& targets,
                                   std::vector<CandidateList> lists);

}  // namespace sumforge::engine
