// Cuts a lattice's tree into jobs as they are asked for, likely subtrees first.
//
// It opens the top of the tree with the plainest instruction set, which every machine has, so all
// the processes of a sharded run make the same cuts. The basis has its target last, so only the
// subtree in which that has the coefficient 1 is cut.
#pragma once

#include "kernels/lists/lattice/tree_size.hpp"
#include "kernels/lists/lattice/walk.hpp"

namespace sumforge::kernels {

class LatticeSplitter {
 public:
  struct Part {
    /// Each ends in the root of a subtree.
    std::vector<LatticePath> paths;
    /// Of the whole tree, by the estimates. The parts' shares add up to 1.
    double share = 0;
  };

  explicit LatticeSplitter(const Frame& frame);

  bool is_done() const { return pending_.empty(); }
  Part next_part();

 private:
  struct Pending {
    LatticeNode node;
    std::size_t level;
    double nodes;
    double share;
  };

  /// False if it has no child.
  bool open(const Pending& parent);

  const Frame& frame_;
  TreeSize size_;
  LatticeWalk walk_;
  /// The next is last.
  std::vector<Pending> pending_;
  LatticePath path_;
};

}  // namespace sumforge::kernels
