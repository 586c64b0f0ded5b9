// match() on a run's threads: first each target's candidates, and then the groups that those make.
//
// The work goes in rounds of growing effort. So when the time limit ends it, what is left unproven
// is what was hard, and not what happened to come last.
#pragma once

#include <sumforge/matching.hpp>

#include "engine/runtime/run.hpp"

namespace sumforge::engine {

std::vector<Match> find_matches(const MatchQuery& query, Run& run);

}  // namespace sumforge::engine
