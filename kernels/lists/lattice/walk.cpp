#include "kernels/lists/lattice/walk.hpp"

namespace sumforge::kernels {

LatticeWalk::LatticeWalk(const Frame& frame, const Simd& simd)
    : frame_(frame), simd_(simd), levels_(frame.rank() + 2), coefficients_(frame.rank()) {
  for (std::size_t level = 0; level < levels_.size(); ++level)
    levels_[level].state_lines = lines_for(frame.coordinates()) + lines_for(level);
  levels_.back().states.resize(levels_.back().state_lines);
}

double LatticeWalk::bytes(std::size_t rank, std::size_t coordinates) {
  return static_cast<double>(rank * LatticeBatch::most_nodes *
                             (lines_for(coordinates) + lines_for(rank)) * sizeof(FloatLine));
}

std::span<const LatticeNode> LatticeWalk::open(std::size_t level,
                                               std::span<const LatticeNode> nodes) {
  assert(level > 0 && nodes.size() <= LatticeBatch::most_nodes);
  Level& own = levels_[level];
  const Level& above = levels_[level + 1];
  own.batch = nodes;
  own.states.resize(std::max(own.states.size(), nodes.size() * own.state_lines));
  const std::size_t count =
      simd_.branch({nodes, level, frame_.level(level), frame_.level(level - 1), above.states.data(),
                    above.state_lines, own.states.data()},
                   own.children);
  return {own.children.data(), count};
}

void LatticeWalk::walk(const LatticePath& path, const PointSink& sink, Emitter& out) {
  std::size_t level = frame_.rank();
  for (const LatticeNode& node : std::span(path).first(path.size() - 1)) open(level--, {&node, 1});
  descend(level, {&path.back(), 1}, sink, out);
}

void LatticeWalk::descend(std::size_t level, std::span<const LatticeNode> nodes,
                          const PointSink& sink, Emitter& out) {
  out.explore(nodes.size());
  while (level > 0 && !nodes.empty()) {
    const std::size_t size = std::min(nodes.size(), LatticeBatch::most_nodes);
    descend(level - 1, open(level, nodes.first(size)), sink, out);
    nodes = nodes.subspan(size);
  }
  for (LatticeNode node : nodes) {
    for (std::size_t k = 0; k < coefficients_.size(); ++k) {
      coefficients_[k] = node.coefficient;
      node = levels_[k + 1].batch[node.parent];
    }
    sink(coefficients_);
  }
}

}  // namespace sumforge::kernels
