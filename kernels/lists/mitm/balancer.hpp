// Choices of heavy items that leave a core about the middle of every sum at once.
//
// Bands go by the problem's own sum alone, so in a long list their first choices leave a further
// sum far out of the core's reach. These come from a seeded local search instead. They only go
// first: whatever they are, the bands hold all the others.
#pragma once

#include <random>

#include "kernels/lists/mitm/join.hpp"
#include "kernels/lists/model/columns.hpp"

namespace sumforge::kernels {

class Balancer {
 public:
  Balancer(const ReducedProblem& reduced, const ReducedProblem& core);

  /// It may have been given before. Nothing if the search ended where the core cannot complete it.
  std::optional<JoinGoal> next(Supervisor& supervisor);

 private:
  struct Move {
    std::size_t group;
    Length uses;
  };

  Move random_move();
  /// Makes both moves if that leaves the gaps no longer than they were.
  void try_moves(Move first, Move second);
  void make(Move move);

  const ReducedProblem& reduced_;
  const ReducedProblem& core_;
  std::vector<ItemGroup> groups_;
  std::vector<Length> uses_;
  /// By group and then by sum, in standard deviations of the core's sum.
  std::vector<std::vector<double>> weights_;
  /// What each sum lacks if the core gives its mean, and the sum of their squares.
  std::vector<double> gaps_;
  double squared_gap_ = 0;
  std::mt19937_64 random_;
};

/// About how many subsets of the core meet the packed sums after such a choice.
double matches_when_balanced(const ReducedProblem& reduced, const ReducedProblem& core);

}  // namespace sumforge::kernels
