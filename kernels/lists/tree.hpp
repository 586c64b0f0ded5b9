// The search tree of a reduced problem, which three of the list kernels walk.
//
// A node's children are its choices of a heaviest item, heaviest first. Children whose extreme sums
// miss the wanted ones are left out; with a Reach, so is every other that has no subset.
#pragma once

#include <array>
#include <memory>

#include "kernels/lists/reduced_problem.hpp"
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
  /// `reach` may be null, and need not be built until the tree is walked.
  Tree(std::shared_ptr<const ReducedProblem> reduced, Length floor,
       std::shared_ptr<const Reach> reach);

  const ReducedProblem& reduced() const { return *reduced_; }
  const Item& item(Length index) const { return reduced_->items[static_cast<std::size_t>(index)]; }

  /// Takes the next root off the front of `sums`: all of them, or with a Reach one.
  Branch next_root(Sums& sums) const;

  /// The items that may be a child's heaviest.
  Lengths tops(const Branch& branch) const;

  Branch child(const Branch& branch, Length top) const {
    return {branch.sums - item(top).weight, branch.length - (reduced_->by_length ? 1 : 0), top};
  }

  /// Whether that child is in the tree. A tied item can only follow its neighbour.
  bool admits(const Branch& branch, Length top) const {
    if (item(top).tied && top + 1 != branch.items) return false;
    if (!reach_) return true;
    const Branch next = child(branch, top);
    return reach_->items_for(next.sums.lo, next.length) <= top;
  }

  /// False only if the branch has no subset. Dearer than admits(), so it is for large branches.
  bool plausible(const Branch& branch) const;

  /// At least about log2 of the number of nodes under a branch, if no length is wanted.
  double size_bits(const Branch& branch) const;

 private:
  /// Remainders by this see amounts that are round to 100.00. A larger one takes longer to fill.
  static constexpr std::size_t modulus = 10000;
  /// They are tabulated if more items than this lie above the floor, which repays the filling,
  static constexpr Length few_items = 12;
  /// and tried for at most this many sums, since a wider range nearly always holds one.
  static constexpr Sum most_sums_tried = 100;
  /// The bound on a branch's size is the best of this many, which span its slack by powers of two.
  static constexpr std::size_t tilts = 16;

  void tabulate_residues();
  void tabulate_masses();

  std::shared_ptr<const ReducedProblem> reduced_;
  Totals totals_;
  Length floor_;
  std::shared_ptr<const Reach> reach_;
  /// The fewest items that reach each remainder, since amounts are often round but for a few.
  std::vector<Length> items_for_residue_;
  /// For each number of items and each tilt t, log2 of the product of their 1 + 2^(-t * weight).
  std::array<double, tilts> tilt_{};
  std::vector<std::array<float, tilts>> mass_;
};

/// A position in a depth-first walk. The stack is explicit, as a subset may have thousands of
/// items.
class TreeWalk {
 public:
  explicit TreeWalk(const Tree& tree) : tree_(tree) {}

  void start(const Branch& branch, MaskView chosen) {
    branch_ = branch;
    chosen_.assign(chosen.begin(), chosen.end());
  }

  const Branch& branch() const { return branch_; }
  const Mask& chosen() const { return chosen_; }

  /// Has next() visit the children of branch() before its siblings.
  void open() {
    const Lengths tops = tree_.tops(branch_);
    if (!tops.empty()) frames_.push_back({branch_, tops});
  }

  /// False once the walk is back where it started.
  bool next() {
    for (; !frames_.empty(); frames_.pop_back()) {
      auto& [parent, tops, taken] = frames_.back();
      if (taken) flip(chosen_, tree_.item(tops.hi--).bit);
      while (!tops.empty() && !tree_.admits(parent, tops.hi)) --tops.hi;
      if (tops.empty()) continue;
      taken = true;
      flip(chosen_, tree_.item(tops.hi).bit);
      branch_ = tree_.child(parent, tops.hi);
      return true;
    }
    return false;
  }

 private:
  struct Frame {
    Branch parent;
    Lengths tops;
    bool taken = false;  // whether tops.hi is the child being visited
  };

  const Tree& tree_;
  std::vector<Frame> frames_;
  Branch branch_;
  Mask chosen_;
};

}  // namespace sumforge::kernels
