// The search tree of a reduced problem. `dfs`, `table`, `k-sum` and `kd-tree` walk it, and `core`
// does for its heavy items.
//
// A node's children are its choices of a heaviest item and of its uses, most first. Children whose
// extreme sums miss the wanted ones are left out; with a Reach, so is every other that has no
// subset.
#pragma once

#include <array>
#include <memory>

#include "kernels/lists/model/remainders.hpp"
#include "kernels/lists/tree/column_bounds.hpp"
#include "kernels/lists/tree/ending_table.hpp"
#include "kernels/reach.hpp"

namespace sumforge::kernels {

/// The subsets of the lightest `items` items that have these sums and this length, which stays
/// zero if any will do.
struct Branch {
  Sums sums;
  Length length = 0;
  Length items = 0;
};

class Tree {
 public:
  /// The lightest `floor` items are never chosen: the caller has a table of their subsets.
  /// Either table may be null, and need not be built until the tree is walked.
  Tree(std::shared_ptr<const ReducedProblem> reduced, Length floor,
       std::shared_ptr<const Reach> reach, std::shared_ptr<const EndingTable> by_ending = nullptr);

  const ReducedProblem& reduced() const { return *reduced_; }
  const Item& item(Length index) const { return reduced_->items[static_cast<std::size_t>(index)]; }

  bool goes_sum_by_sum() const { return reach_ != nullptr; }
  /// Takes the next root off the front of `sums`: all of them, or with a Reach one.
  Branch next_root(Sums& sums) const;

  /// The items that may be a child's heaviest.
  Lengths tops(const Branch& branch) const;

  /// The items that are tied to `top` can follow only if it is used up.
  Branch child(const Branch& branch, Length top, Length uses) const {
    return {branch.sums - uses * item(top).weight, branch.length - (reduced_->by_length ? uses : 0),
            uses == item(top).copies ? top : group_start(top)};
  }

  /// The highest item up to `top` that is free to come next. A tied one can only follow its
  /// neighbour.
  Length untied(const Branch& branch, Length top) const {
    return top >= 0 && item(top).tied && top + 1 != branch.items ? group_start(top) - 1 : top;
  }

  /// Lowers `tops.hi` and `uses.hi`, as little as it takes, to a child that is in the tree. `uses`
  /// are those of `tops.hi`, or empty if they are yet to be worked out. Returns false if there is
  /// no such child.
  bool find_child(const Branch& branch, Lengths& tops, Lengths& uses) const {
    for (; (tops.hi = untied(branch, tops.hi)) >= tops.lo; --tops.hi) {
      if (uses.empty())
        uses = item(tops.hi).copies == 1 ? Lengths{1, 1} : repeated_uses(branch, tops.hi);
      for (; !uses.empty(); --uses.hi) {
        if (!reach_ || is_reached(child(branch, tops.hi, uses.hi))) return true;
      }
    }
    return false;
  }

  /// Returns false only if no subset of the branch has the right ending and the further sums.
  bool allows(const Branch& branch, MaskView chosen) const {
    if (by_ending_ && !by_ending_->may_reach(branch.sums, branch.length, branch.items))
      return false;
    return reduced_->also.empty() || bounds_.allow(chosen, branch.items, branch.length);
  }

  Length uses_below(Length items) const { return totals_.uses_below(items); }
  /// About how many ways there are to choose `length` uses of the items in [first, last).
  double choices_among(Length first, Length last, Length length) const;

  /// Returns false only if the branch has no subset. It is slow, so it is asked only of large
  /// branches. With `thoroughly`, it goes through a range of sums however wide.
  bool plausible(const Branch& branch, bool thoroughly) const;

  /// A rough upper bound on log2 of the number of nodes under a branch. It ignores the length.
  double size_bits(const Branch& branch) const;

 private:
  /// Remainders are tabulated if more items than this lie above the floor, which repays the
  /// filling.
  static constexpr Length few_items = 12;
  /// The bound on a branch's size is the best of this many, which span its slack by powers of two.
  static constexpr std::size_t tilts = 16;

  Length group_start(Length index) const { return groups_[static_cast<std::size_t>(index)].start; }
  bool is_reached(const Branch& branch) const {
    return reach_->items_for(branch.sums.lo, branch.length) <= branch.items;
  }
  Lengths repeated_uses(const Branch& branch, Length top) const;
  void tabulate_masses();

  std::shared_ptr<const ReducedProblem> reduced_;
  Totals totals_;
  ColumnBounds bounds_;
  Length floor_;
  std::shared_ptr<const Reach> reach_;
  std::shared_ptr<const EndingTable> by_ending_;
  /// For each item, its group's first item and number.
  struct GroupPlace {
    std::int32_t start;
    std::int32_t number;
  };
  std::vector<GroupPlace> groups_;
  std::optional<Remainders> remainders_;
  /// For each number of items above the floor and each tilt t, log2 of the sum of 2^(-t * sum) over
  /// their subsets.
  std::array<double, tilts> tilt_{};
  std::vector<std::array<float, tilts>> mass_;
};

}  // namespace sumforge::kernels
