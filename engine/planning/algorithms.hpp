// The table of algorithms: a row for each kernel of {1..n}, and one for each of the list solvers.
#pragma once

#include <span>
#include <string_view>

#include "engine/planning/checked_query.hpp"
#include "engine/runtime/run.hpp"
#include "kernels/consecutive/stream/stream.hpp"
#include "kernels/lists/model/solver.hpp"

namespace sumforge::engine {

using kernels::Output;

enum class Purpose {
  /// The listing goes to the caller.
  for_the_caller,
  /// The listing has the caller's order, and a subset's place in it is wanted.
  ranking,
  /// The listing serves a count, a check or the like, and may have any order.
  internal,
  /// A seed's draws are places in this listing. Its order is the same in every release.
  seeded_draws,
};

/// What an algorithm is given to make its kernel from.
struct KernelRequest {
  const CheckedQuery& checked;
  /// Only an algorithm that takes_ranks() has to keep to these.
  kernels::Ranks ranks;
  Run& run;
  Purpose purpose;
  Output output;
  /// The list solver that was asked for by name, if any.
  const kernels::ListSolver* solver;

  /// How many subsets will be taken from the start of the listing, at most.
  double wanted() const { return ranks.first.get_d() + static_cast<double>(ranks.count); }
};

struct Algorithm {
  std::string_view name;
  /// Whether it is for lists of values. Otherwise it is for {1..n}.
  bool for_lists = false;
  /// Whether it can start and stop at any rank by itself.
  bool ranked = false;
  std::unique_ptr<kernels::Kernel> (*prepare)(const KernelRequest&) = nullptr;
  /// An algorithm without an order serves only where order is free, and its ranks are those of
  /// "auto" in order.
  bool has_order = true;
  bool takes_repeats = false;
  /// This is null for {1..n}, and for a list's "auto".
  const kernels::ListSolver* solver = nullptr;
  /// Whether it is not `ranked`, but passes over subsets far more quickly than it writes them.
  bool skips_quickly = false;

  /// Such an algorithm is divided and resumed by ranks. Any other cuts the same jobs in every run,
  /// and is divided and resumed by those.
  bool takes_ranks() const { return ranked || skips_quickly; }
};

std::span<const Algorithm> algorithm_table();

/// Resolves "auto". Throws for a name that is unknown or does not serve the family.
const Algorithm& find_algorithm(std::string_view name, const CheckedQuery& checked);

/// Returns what "auto" means for a request whose order is free, given what it means in order.
const Algorithm& quickest_in_any_order(const Algorithm& in_order, const KernelRequest& request);

}  // namespace sumforge::engine
