// Targets that compete for items, and the proofs of how many can be matched and of each status.
//
// One search of them all would multiply the choices of conflicts that have nothing to do with each
// other. So they are kept in clusters, as in Standley's independence detection ("Finding optimal
// solutions to cooperative pathfinding problems", 2010). Each cluster has a bound that is proved
// for it alone, with all the items to itself. Once every cluster meets its bound in one assignment,
// that assignment is optimal, and every other optimal one must meet each cluster's bound too.
//
// So any question can be put to a cluster alone. If the answer is no, that is a proof. If it is an
// assignment that the others leave room for, that is an example. Otherwise the clusters that are in
// its way join in, and the question is put again.
#pragma once

#include "engine/matching/candidates.hpp"
#include "engine/matching/placement.hpp"

namespace sumforge::engine {

/// What the work may take in each of the rounds, from 0, in which it is tried.
struct Round {
  int number = 0;

  double steps() const;
  /// How many candidates to list of a target that is in a conflict.
  std::size_t candidates() const;
};

/// How many to list of every target beforehand. Most questions are settled by the first few.
inline constexpr std::size_t first_listed = 64;

class TargetGroup {
 public:
  /// There is a list for each target class. It starts with a greedy assignment, at no effort.
  TargetGroup(MatchProblem problem, std::vector<CandidateList> lists);

  /// Gives each open question the round's effort. Wherever it is stopped, what report() says
  /// still holds.
  void work(Round round, const Effort& source);

  /// Of its targets, all of them and those that have no status yet.
  std::size_t size() const { return size_; }
  std::size_t unproven() const;

  void report(std::vector<Match>& matches) const;

 private:
  struct Cluster {
    /// None once it has been merged into another.
    Targets targets;
    /// No assignment of it matches more, and none that matches so many has fewer items.
    int most_matched;
    Length fewest_items = 0;
    /// The last round in which its question was too hard.
    int given_up_in = -1;
  };

  /// What to ask of a set of clusters, beside keeping the number that they match.
  struct Change {
    int more_matched = 0;
    bool fewer_items = false;
    /// This class gets other items than it has.
    std::optional<std::uint32_t> differing = {};
  };

  /// For the targets that were drawn in: an assignment that the rest leave room for, or the proof
  /// that they have none.
  struct Answer {
    Targets targets;
    std::optional<Assignment> picks;
  };

  void add_greedily(Placement& placement) const;
  void try_stretches(const Effort& source);
  bool match_most(const Effort& source);
  void prove_statuses(const Effort& source);
  void use_fewer_items(const Effort& source);

  bool add_from_spare(std::uint32_t target, Effort& effort);
  Answer ask(std::uint32_t target, const Change& change, Effort& effort);
  std::optional<Assignment> search(const Targets& targets, const Change& change,
                                   const std::vector<int>& room, const std::vector<int>& spare,
                                   Effort& effort) const;
  OpenTarget open_target(std::uint32_t target, const std::vector<int>& room,
                         const std::vector<int>& spare) const;
  void list_further(const Targets& targets, const Effort& source);
  Cluster& merge(const Targets& targets);

  bool has_equal_alternative(std::uint32_t target) const;
  int matched(std::uint32_t target) const { return placement_.size_of({&target, 1}).first; }
  Cluster& cluster_of(std::uint32_t target) { return clusters_[cluster_index_[target]]; }

  MatchProblem problem_;
  std::vector<int> all_items_;
  std::size_t size_ = 0;
  /// The targets in the order in which they get their turn.
  Targets order_;
  Round round_;
  Placement placement_;
  std::vector<Cluster> clusters_;
  bool is_optimal_ = false;

  // By target class.
  std::vector<CandidateList> lists_;
  std::vector<int> listed_in_round_;
  std::vector<std::uint32_t> cluster_index_;
  std::vector<Match::Status> statuses_;
};

}  // namespace sumforge::engine
