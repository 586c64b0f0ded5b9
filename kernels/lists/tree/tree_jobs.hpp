// Cuts a tree into jobs as they are asked for. The cuts depend on the tree alone, so every process
// of a sharded run makes the same ones.
#pragma once

#include "kernels/lists/model/solver.hpp"
#include "kernels/lists/tree/tree.hpp"

namespace sumforge::kernels {

/// The table that takes over where a walk stops.
class LeafTable {
 public:
  virtual ~LeafTable() = default;

  /// Whether finish() gives all of the branch's subsets, so that its children are not visited.
  virtual bool ends(const Branch& branch) const = 0;
  /// Emits those of the branch's subsets that are in no child that is visited.
  virtual void finish(const Branch& branch, MaskView chosen, Emitter& out) const = 0;
  /// About how many lookups and subsets a whole branch comes to.
  virtual double work(const Branch& branch) const = 0;
};

JobSource tree_jobs(std::shared_ptr<const Tree> tree, std::shared_ptr<const LeafTable> leaves,
                    const SolverContext& context);

}  // namespace sumforge::kernels
