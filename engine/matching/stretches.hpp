// A guess at an assignment, in which each target takes a stretch of consecutive items.
//
// A payout is often a whole day's card payments, and a customer often pays the oldest invoices
// first. Such a match is long, and hides among short ones that are mere chance.
#pragma once

#include "engine/matching/placement.hpp"

namespace sumforge::engine {

/// Each target in turn takes the earliest stretch that adds up, out of what the others have left.
/// It stops when the effort runs out.
Placement placement_of_stretches(const MatchProblem& problem, Effort& effort);

}  // namespace sumforge::engine
