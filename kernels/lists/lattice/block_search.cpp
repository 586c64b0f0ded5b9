#include "kernels/lists/lattice/block_search.hpp"

#include <cmath>

namespace sumforge::kernels {
namespace {

// Walks the levels from the last down to 0. The dual basis is taken in reverse, so that its last
// vector is at level 0.
template <bool Dual>
class BlockSearch {
 public:
  BlockSearch(const BasisBlock& block, double share, Supervisor& supervisor)
      : size_(block.squares.size()),
        levels_(size_ + 1),
        factors_(size_ * size_),
        partial_centres_(size_ * (size_ + 1)),
        supervisor_(supervisor) {
    for (std::size_t i = 0; i < size_; ++i) {
      levels_[level_of(i)].square = Dual ? 1 / block.squares[i] : block.squares[i];
      levels_[i].stale_from = size_ - 1;
      for (std::size_t j = i + 1; j < size_; ++j) {
        const auto [lower, upper] = std::minmax({level_of(i), level_of(j)});
        factors_[lower * size_ + upper] = Dual ? block.mu[j][i] : -block.mu[j][i];
      }
    }
    bound_ = share * levels_[0].square;
  }

  BlockSolution run() && {
    for (std::size_t k = size_ - 1; k < size_;) {
      Level& level = levels_[k];
      const double offset = level.coefficient - level.centre;
      const double length = levels_[k + 1].length + offset * offset * level.square;
      if (length > bound_) {
        next_sibling(++k);
        continue;
      }
      if (++nodes_ % nodes_between_polls == 0) supervisor_.poll();
      level.length = length;
      level.shift = Dual ? offset : level.coefficient;
      if (k > 0) {
        descend_to(--k);
        continue;
      }
      if (length > 0) keep_solution();
      next_sibling(0);
    }
    return {std::move(best_), static_cast<double>(nodes_)};
  }

 private:
  static constexpr std::uint64_t nodes_between_polls = 1 << 17;

  struct Level {
    double square = 0;
    double coefficient = 0;
    double centre = 0;
    /// The coefficients go outwards from the centre, on alternate sides. This is the next move.
    double step = 1;
    /// The squared length of the projection, from the last level down to this one.
    double length = 0;
    /// What this level's choice adds to the centres below it, for each unit of their factors.
    double shift = 0;
    /// The highest level that has changed since this level's partial centres were worked out.
    std::size_t stale_from = 0;
  };

  std::size_t level_of(std::size_t index) const { return Dual ? size_ - 1 - index : index; }

  // A centre is a sum over the levels above, of which only the terms that changed are added again.
  void descend_to(std::size_t k) {
    Level& level = levels_[k];
    double* const partial = &partial_centres_[k * (size_ + 1)];
    for (std::size_t j = level.stale_from; j > k; --j)
      partial[j] = partial[j + 1] + levels_[j].shift * factors_[k * size_ + j];
    if (k > 0) levels_[k - 1].stale_from = std::max(levels_[k - 1].stale_from, level.stale_from);
    level.stale_from = k + 1;
    level.centre = partial[k + 1];
    level.coefficient = nearest_whole(level.centre);
    level.step = level.centre >= level.coefficient ? 1 : -1;
  }

  // Where all the coefficients above are zero, a negative one would only give a mirror image.
  void next_sibling(std::size_t k) {
    if (k == size_) return;
    Level& level = levels_[k];
    if (levels_[k + 1].length == 0) {
      ++level.coefficient;
      return;
    }
    level.coefficient += level.step;
    level.step = -level.step - std::copysign(1.0, level.step);
  }

  // Adding this constant rounds a double to a whole number, without the call that std::round is.
  static double nearest_whole(double value) {
    constexpr double rounder = 0x1.8p52;
    return (value + rounder) - rounder;
  }

  void keep_solution() {
    bound_ = levels_[0].length;
    best_.resize(size_);
    for (std::size_t i = 0; i < size_; ++i) best_[i] = levels_[level_of(i)].coefficient;
  }

  std::size_t size_;
  /// It has one more level above the last, whose length is zero.
  std::vector<Level> levels_;
  /// By level k and a higher level j: what a unit of j's shift adds to k's centre.
  Reals factors_;
  /// By level k and a higher level j: what the levels from j up add to k's centre.
  Reals partial_centres_;
  Supervisor& supervisor_;
  double bound_ = 0;
  Reals best_;
  std::uint64_t nodes_ = 0;
};

}  // namespace

BlockSolution shortest_in_block(const BasisBlock& block, bool dual, double share,
                                Supervisor& supervisor) {
  return dual ? BlockSearch<true>(block, share, supervisor).run()
              : BlockSearch<false>(block, share, supervisor).run();
}

}  // namespace sumforge::kernels
