// All that the lattice kernel does before its complete walk: LLL, the rounds of reduction with
// their early matches, and the proof that the best basis is one.
//
// Each step writes its result to the journal. A search that finds those entries skips the steps,
// but still reports the same rounds with the same matches, so that its jobs are the same.
#pragma once

#include <set>

#include "kernels/lists/lattice/rounds.hpp"
#include "kernels/lists/model/solver.hpp"

namespace sumforge::kernels {

class LatticeSetup {
 public:
  struct Round {
    void fields(auto& archive) { archive(steps, matches); }

    /// This is what the round was forecast to take.
    double steps = 0;
    /// The uses of each match. It is there only in the first round that found it.
    std::vector<std::vector<Length>> matches;
  };

  LatticeSetup(const Embedding& embedding, const SolverContext& context);

  /// This comes first, and does LLL unless the journal has a later state.
  void start();

  /// Returns the rounds that are over.
  const std::vector<Round>& history() const { return history_; }
  /// Tells whether another round would pay.
  bool goes_on() const {
    return phase_ == Phase::in_rounds && seen_.size() < most_early_matches && rounds_.goes_on();
  }
  double next_round_steps() const { return rounds_.next_steps(); }
  /// Returns the steps of the next round, which add it to the history.
  BuildSteps next_round();

  /// Ends the rounds, and makes the basis of the walk.
  OrthogonalBasis finish();
  /// Returns the basis of the walk, with its target last. It is empty if there can be no match.
  const std::vector<std::vector<Length>>& basis() const { return basis_; }

 private:
  enum class Phase : std::uint8_t { new_search, in_rounds, finished };

  void record() const;

  const Embedding& embedding_;
  Supervisor& supervisor_;
  JournalPage journal_;
  Phase phase_ = Phase::new_search;
  std::vector<Round> history_;
  std::set<std::vector<Length>> seen_;
  ReductionRounds rounds_;
  /// The vectors that no match uses, in hexadecimal, since their entries can be of any size.
  std::vector<std::vector<std::string>> unused_;
  std::vector<std::vector<Length>> basis_;
};

}  // namespace sumforge::kernels
