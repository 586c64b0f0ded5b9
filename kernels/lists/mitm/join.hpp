// The four sorted lists of meet in the middle, and the jobs that join them for a goal.
#pragma once

#include "kernels/lists/mitm/quarters.hpp"

namespace sumforge::kernels {

/// The subsets of the joined items that have these sums and this length, each added to `base`.
struct JoinGoal {
  Mask base;
  Sums sums;
  Length length = 0;
};

struct Join {
  BuildSteps tables;
  /// This may be called once the tables are built. The goal's sums and length are no greater than
  /// the problem's.
  std::function<JobSource(JoinGoal)> jobs_for;
};

enum class JoinOrder {
  /// The jobs go by their left sums.
  ascending,
  /// The jobs with the most matches for their time come first.
  densest_first,
};

Join make_join(const ReducedProblem& reduced, const Quarters& quarters, JoinOrder order,
               const SolverContext& context);

}  // namespace sumforge::kernels
