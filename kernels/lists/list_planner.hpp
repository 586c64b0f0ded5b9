// A list's whole problem: one instance, or one for each length from the shortest up, each solved by
// the kernel that is forecast to be quickest.
#pragma once

#include "kernels/lists/solver.hpp"

namespace sumforge::kernels {

/// Beyond this many steps, about an hour of one core, work deserves a warning.
inline constexpr double astronomic_steps = 4e12;

struct ListingCost {
  /// The kernel with the most work, and what it would need.
  std::string_view solver;
  double bytes = 0;
  /// Estimates, which stop growing some way beyond `astronomic`.
  double steps = 0;
  double matches = 0;
};

class ListPlanner {
 public:
  /// With no method given, chooses. The choice depends on the problem and the workshop's memory
  /// alone.
  ListPlanner(const Problem& problem, const ListSolver* solver, const SolverContext& context);

  /// For listing the first `wanted` subsets.
  ListingCost outlook(double wanted) const;

  std::unique_ptr<Kernel> kernel() const;

  /// The subsets at these ranks, in the order given, found from tables of counts. The ranks are the
  /// listing's, except that a stage whose method has no TreeOrder goes by that of `dfs`.
  std::vector<Mask> unrank(const std::vector<mpz_class>& ranks) const;
  struct Unranking {
    Cost cost;
    /// Whether every stage keeps its own order.
    bool as_listed = true;
  };
  Unranking unranking() const;

 private:
  struct Stage;
  class Stages;

  std::optional<Stage> stage(Length length) const;

  const Problem& problem_;
  const ListSolver* solver_;
  SolverContext context_;
  bool by_length_;
  /// One stage for each. Without lengths there is a single one, numbered 0.
  Lengths stages_;
};

}  // namespace sumforge::kernels
