// Reduces a lattice's basis in rounds, and looks for matches in the likeliest places on the way.
//
// Several bases are reduced side by side, a job for each. In a round, each gets one tour of BKZ,
// whose blocks grow from round to round. A pruned enumeration then searches the likeliest part of
// that basis's tree, for about twice as long as a tour takes. One such search has a small chance,
// but a tour leaves a different basis, so the chances add up far faster than those of a longer
// search on one basis. The rounds end once they have taken a small share of the complete walk on
// the best basis, and that walk then finds whatever they have missed.
//
// Every decision goes by counted steps, so the matches and their order do not depend on the
// threads.
#pragma once

#include "kernels/build_steps.hpp"
#include "kernels/lists/lattice/float_basis.hpp"

namespace sumforge::kernels {

/// Returns the share of the complete walk that the rounds may take before it. Rounds that look for
/// matches use all threads. The others are those of a shard, and every shard repeats them.
constexpr double reduction_share(bool looks_for_matches) { return looks_for_matches ? 0.15 : 0.03; }

/// The matches that the rounds find are kept, so that the walk can leave them out. The rounds end
/// once they have found this many.
inline constexpr std::size_t most_early_matches = 1 << 13;

class ReductionRounds {
 public:
  /// Unless `looks_for_matches`, the rounds only reduce the basis.
  ReductionRounds(const Embedding& embedding, bool looks_for_matches, Supervisor& supervisor)
      : embedding_(embedding), looks_for_matches_(looks_for_matches), supervisor_(supervisor) {}

  /// The basis has its target last.
  void start_from(const Basis& basis);
  /// Between two rounds, these are all the state that the journal has to keep.
  void fields(auto& archive) {
    archive(best_, least_walk_nodes_, lanes_, round_, block_, spent_, tour_steps_, round_steps_);
  }

  /// Tells whether another round would pay.
  bool goes_on() const;
  /// Returns about how long the next round will take.
  double next_steps() const { return round_steps_; }

  /// Returns the steps of a round: the tours, and then the searches.
  BuildSteps next_round();
  /// Ends a round, and returns the uses of its matches. They may have been found before.
  std::vector<std::vector<Length>> close_round();

  /// Returns the basis whose walk is forecast to be shortest. Nothing has checked that it is one.
  Basis best_basis() const;

 private:
  /// One basis, and what it has done in this round.
  struct Lane {
    void fields(auto& archive) { archive(basis, is_a_copy); }

    FloatBasis basis;
    bool is_a_copy = false;
    double tour_steps = 0;
    double walk_nodes = 0;
    Reals bounds = {};
  };
  /// One part of one lane's search.
  struct Search {
    double steps = 0;
    std::vector<std::vector<Length>> matches;
  };

  double search_nodes() const;
  void make_tour(std::size_t index);
  Search look_for_matches(const Lane& lane, SearchPart part) const;

  const Embedding& embedding_;
  bool looks_for_matches_;
  Supervisor& supervisor_;
  FloatBasis best_;
  double least_walk_nodes_ = 0;
  std::vector<Lane> lanes_;
  std::vector<Search> searches_;
  std::size_t round_ = 0;
  std::size_t block_ = 0;
  double spent_ = 0;
  /// These two are of the latest round: the mean of its tours, and all its work.
  double tour_steps_ = 0;
  double round_steps_ = 0;
};

}  // namespace sumforge::kernels
