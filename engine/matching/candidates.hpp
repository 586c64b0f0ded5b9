// A target's candidates, from the list kernels on one thread, shortest first as far as that is
// cheap.
#pragma once

#include "engine/matching/match_problem.hpp"
#include "engine/search/effort.hpp"

namespace sumforge::engine {

struct CandidateList {
  /// These are in ascending order.
  std::vector<Candidate> found;
  /// Whether there are no others.
  bool complete = false;
  /// No candidate, found or not, is shorter.
  Length shortest = 1;
};

struct CandidateRequest {
  const MatchProblem& problem;
  const TargetClass& target;
  /// How many of each item class there are to choose from.
  std::span<const int> room;
  Lengths lengths;
  /// The listing stops at so many.
  std::size_t wanted;
};

/// If the effort runs out, the list has what was found by then, and the effort's next use throws.
CandidateList list_candidates(const CandidateRequest& request, Effort& effort);

/// Returns what the solvers' tables may take on each thread.
double candidate_table_bytes(const Run& run);

}  // namespace sumforge::engine
