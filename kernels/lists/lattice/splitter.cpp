#include "kernels/lists/lattice/splitter.hpp"

#include <cmath>

namespace sumforge::kernels {
namespace {

// The nodes of a job, some milliseconds, and the most that it looks at to get there. Larger jobs
// are fewer to cut, and end less evenly. Both decide what each shard holds.
constexpr double job_nodes = 1 << 18;
constexpr std::size_t most_cuts_per_job = 256;

TreeSize size_of(const Frame& frame) {
  std::vector<double> heights(frame.rank() - 1);
  for (std::size_t level = 0; level < heights.size(); ++level)
    heights[level] = frame.level(level).height;
  return {heights, frame.coordinates(), std::pow(frame.level(heights.size()).height, 2)};
}

}  // namespace

LatticeSplitter::LatticeSplitter(const Frame& frame)
    : frame_(frame),
      size_(size_of(frame)),
      walk_(frame, simd_targets().back()),
      path_{LatticeNode{}} {
  for (const LatticeNode& target : walk_.open(frame.rank(), path_)) {
    if (target.coefficient == 1) pending_.push_back({target, frame.rank() - 1, size_.all(), 1});
  }
}

LatticeSplitter::Part LatticeSplitter::next_part() {
  Part part;
  double nodes = 0;
  for (std::size_t cuts = 0; !is_done() && nodes < job_nodes && cuts < most_cuts_per_job; ++cuts) {
    const Pending next = pending_.back();
    pending_.pop_back();
    path_.resize(frame_.rank() - next.level);
    path_.push_back(next.node);
    if (next.nodes <= job_nodes) {
      part.paths.push_back(path_);
      nodes += next.nodes;
    } else if (next.level > 0 && open(next)) {
      continue;
    }
    part.share += next.share;
  }
  return part;
}

bool LatticeSplitter::open(const Pending& parent) {
  const std::size_t first = pending_.size();
  double nodes = 0;
  for (const LatticeNode& child : walk_.open(parent.level, {&parent.node, 1})) {
    const double below = size_.below(parent.level - 1, child.square);
    pending_.push_back({child, parent.level - 1, below, 0});
    nodes += below;
  }
  const std::span children = std::span(pending_).subspan(first);
  for (Pending& child : children) child.share = parent.share * child.nodes / nodes;
  std::ranges::stable_sort(children, std::greater(),
                           [](const Pending& child) { return child.node.square; });
  return !children.empty();
}

}  // namespace sumforge::kernels
