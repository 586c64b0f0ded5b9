// Proofs that so many of some targets cannot all be matched with the items that are left.
#pragma once

#include "engine/matching/match_problem.hpp"
#include "engine/search/effort.hpp"

namespace sumforge::engine {

/// A target class as it stands at a node of the search.
struct OpenTarget {
  std::uint32_t index;
  /// Its members that have no items yet.
  int left;
  /// Those that fit the items that are left, in the order in which to try them.
  std::vector<const Candidate*> candidates;
  /// If not, it may have others, which are no shorter than `shortest` and not among `barred`.
  bool complete;
  Length shortest;
  std::vector<const Candidate*> barred = {};
};

/// The effort of one pass over their candidates.
double steps_to_scan(std::span<const OpenTarget> open);

/// Compares the least that the targets need with all that they could use, in items and in money.
class TotalsBound {
 public:
  explicit TotalsBound(const MatchProblem& problem)
      : problem_(problem), users_(problem.items.size()) {}

  bool rules_out(std::span<const OpenTarget> open, int needed, std::span<const int> room);

  // These two go by the last call.

  std::span<const std::uint32_t> usable_classes() const { return usable_; }
  /// Of the item classes that the sums cannot do without, the one in the fewest candidates, if
  /// those are below `limit`.
  std::optional<std::uint32_t> scarce_class(std::span<const int> room, std::size_t limit) const;

 private:
  void find_usable(std::span<const OpenTarget> open);

  const MatchProblem& problem_;
  /// By item class, how many candidates hold it, and the classes for which that is not zero.
  std::vector<std::size_t> users_;
  std::vector<std::uint32_t> usable_;
  /// What may stay unused, if all candidates are known.
  Sum slack_ = 0;
};

/// The Lagrangian relaxation (Held, Wolfe and Crowder, 1974). Give each item a price, and let each
/// target gain 1 for a match and pay for its cheapest candidate, ignoring the others. In an
/// assignment no item is paid for twice, so it has at most the items' worth plus the targets'
/// gains. That holds for any prices, and subgradient steps look for ones that make it low. It sees
/// what totals miss, such as 13 payments that have only 12 invoices between them.
class PriceBound {
 public:
  explicit PriceBound(const MatchProblem& problem)
      : prices_(problem.items.size()), unsold_(problem.items.size()) {}

  /// Takes up to `steps` from the prices of the last call. `classes` are all that the targets can
  /// use.
  bool rules_out(std::span<const OpenTarget> open, int needed, std::span<const int> room,
                 std::span<const std::uint32_t> classes, int steps, Effort& effort);

  double price_of(const Candidate& candidate) const {
    double price = 0;
    for (const Use use : candidate.uses) price += use.count * prices_[use.item_class];
    return price;
  }

 private:
  double bound(std::span<const OpenTarget> open, std::span<const std::uint32_t> classes,
               std::span<const int> room);

  std::vector<double> prices_;
  /// What the targets' cheapest candidates leave of each class. It is negative if they want more.
  std::vector<double> unsold_;
};

/// The least total of `key` over `needed` members of the targets, and the largest key in it.
/// Nothing if they are fewer.
template <class Key>
std::optional<std::pair<Sum, Sum>> least_total(std::span<const OpenTarget> open, int needed,
                                               Key key) {
  std::vector<std::pair<Sum, int>> keys;
  keys.reserve(open.size());
  for (const OpenTarget& target : open) keys.emplace_back(key(target), target.left);
  std::ranges::sort(keys);
  Sum total = 0;
  for (const auto& [each, members] : keys) {
    total += each * std::min(needed, members);
    needed -= members;
    if (needed <= 0) return std::pair(total, each);
  }
  return std::nullopt;
}

}  // namespace sumforge::engine
