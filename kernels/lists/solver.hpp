// What each kernel for lists of values provides.
#pragma once

#include <string_view>

#include "kernels/kernel.hpp"
#include "kernels/lists/reduced_problem.hpp"
#include "kernels/lists/tree_ranks.hpp"
#include "kernels/simd.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// Times are in steps of about a nanosecond.
struct SolverCost {
  double bytes = 0;
  /// Before the first subset, and from then to the last.
  double setup = 0;
  double search = 0;
  /// Whether the search can meet dead ends that the estimate does not foresee.
  bool blind = false;
};

/// Gives an instance's jobs in turn. Their shares add up to 1, or are all 0.
using JobSource = std::function<std::optional<Job>()>;

struct SolverContext {
  /// The bytes that tables should keep within. It decides their sizes, and with them the order.
  double memory;
  const Simd& simd;
  Supervisor& supervisor;
};

struct ListSolver {
  std::string_view name;
  /// `matches` is an estimate.
  SolverCost (*forecast)(const ReducedProblem&, double matches, double memory);
  /// The instance stays alive as long as any job does.
  JobSource (*start)(const std::shared_ptr<const ReducedProblem>&, const SolverContext&);
  /// Whether it works a length at a time, even where none is asked for.
  bool needs_length = false;
  /// Null unless its order is one in which a rank can be found by counting.
  TreeOrder (*order)(const ReducedProblem&, double memory) = nullptr;
};

}  // namespace sumforge::kernels
