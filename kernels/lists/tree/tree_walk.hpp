// A position in a depth-first walk of a Tree. The stack is explicit, as a subset may have thousands
// of items.
#pragma once

#include "kernels/lists/tree/tree.hpp"

namespace sumforge::kernels {

class TreeWalk {
 public:
  explicit TreeWalk(const Tree& tree) : tree_(tree) {}

  /// At a branch that comes from a root with these sums.
  void start(Sums root, const Branch& branch, MaskView chosen) {
    frames_.clear();
    root_ = root;
    branch_ = branch;
    chosen_.assign(chosen.begin(), chosen.end());
  }

  Sums root() const { return root_; }
  const Branch& branch() const { return branch_; }
  const Mask& chosen() const { return chosen_; }

  /// Has next() visit the children of branch() before its siblings.
  void open() {
    const Lengths tops = tree_.tops(branch_);
    if (!tops.empty()) frames_.push_back({branch_, tops, tops.hi + 1});
  }

  /// False once the walk is back where it started.
  bool next() {
    for (; !frames_.empty(); frames_.pop_back()) {
      auto& [parent, tops, end, uses] = frames_.back();
      if (!uses.empty()) {
        flip(chosen_, tree_.item(tops.hi), uses.hi--);
        if (uses.empty()) --tops.hi;
      }
      if (!tree_.find_child(parent, tops, uses)) continue;
      flip(chosen_, tree_.item(tops.hi), uses.hi);
      branch_ = tree_.child(parent, tops.hi, uses.hi);
      return true;
    }
    return false;
  }

  /// Estimates the share of the root's work that comes after branch() and all that is under it.
  /// `work` estimates that of any branch. A parent's children up to some item are a branch too.
  template <class Work>
  double share_ahead(Work work) const {
    constexpr double least_share = 1e-7;
    double ahead = 0;
    double share = 1;  // of the parent at hand
    for (auto frame = frames_.begin(); frame != frames_.end() && share > least_share; ++frame) {
      const auto below = [&](Length items) {
        return std::min(work(Branch{frame->parent.sums, frame->parent.length, items}), 1e300);
      };
      const double passed = below(frame->tops.lo);
      const double all = below(frame->end) - passed;
      if (!(all > 0)) break;
      const double later = std::clamp((below(frame->tops.hi) - passed) / all, 0.0, 1.0);
      ahead += share * later;
      share *= std::clamp((below(frame->tops.hi + 1) - passed) / all, later, 1.0) - later;
    }
    return ahead;
  }

  /// Goes on as if the root had only those of its sums that are in `window`. If that leaves none,
  /// the walk ends.
  void narrow(Sums window) {
    const Sums root = root_ & window;
    if (root == root_) return;
    if (root.empty()) frames_.clear();
    const auto cut = [&](Sums& sums) {
      sums = {sums.lo + (root.lo - root_.lo), sums.hi - (root_.hi - root.hi)};
    };
    cut(branch_.sums);
    for (Frame& frame : frames_) {
      cut(frame.parent.sums);
      frame.tops.lo = std::max(frame.tops.lo, tree_.tops(frame.parent).lo);
    }
    root_ = root;
  }

 private:
  /// Unless `uses` are empty, the child being visited has `uses.hi` of the item `tops.hi`.
  struct Frame {
    Branch parent;
    Lengths tops;
    /// This is one above the first child's item.
    Length end;
    Lengths uses = {};
  };

  const Tree& tree_;
  std::vector<Frame> frames_;
  Sums root_;
  Branch branch_;
  Mask chosen_;
};

}  // namespace sumforge::kernels
