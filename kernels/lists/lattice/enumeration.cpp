#include "kernels/lists/lattice/enumeration.hpp"

#include <cmath>

namespace sumforge::kernels {
namespace {

class Enumeration {
 public:
  /// With a target, the row after the block is added once to every point. Without one, the search
  /// is around zero, and visits only one of a point and its mirror image.
  Enumeration(const Triangle& rows, std::size_t first, const Reals& bounds, bool has_target)
      : size_(bounds.size()),
        levels_(size_ + 1),
        coefficients_(size_),
        factors_(size_ * size_),
        partial_centres_(size_ * (size_ + 1)),
        has_target_(has_target) {
    for (std::size_t k = 0; k < size_; ++k) {
      const double height = rows[first + k][first + k];
      levels_[k] = {.square = height * height, .bound = bounds[k], .stale_from = size_ - 1};
      for (std::size_t j = k + 1; j < size_; ++j)
        factors_[k * size_ + j] = -rows[first + j][first + k] / height;
      if (has_target)
        partial_centres_[k * (size_ + 1) + size_] = -rows[first + size_][first + k] / height;
    }
  }

  /// Calls at_point(coefficients, squared distance) for each point within the bounds.
  template <class AtPoint>
  void run(double most_nodes, Supervisor& supervisor, AtPoint at_point) {
    std::size_t k = size_ - 1;
    descend_to(k);
    while (k < size_ && nodes_ < most_nodes) {
      supervisor.poll();
      std::uint32_t nodes = 0;
      while (k < size_ && nodes < nodes_between_polls) {
        Level& level = levels_[k];
        const double offset = coefficients_[k] - level.centre;
        const double length = levels_[k + 1].length + offset * offset * level.square;
        if (length > level.bound) {
          if (++k < size_) next_sibling(k);
          continue;
        }
        if (k == dealt_level_ && dealt_++ % part_.count != part_.index) {
          next_sibling(k);
          continue;
        }
        ++nodes;
        level.length = length;
        if (k > 0) {
          descend_to(--k);
          continue;
        }
        nodes += static_cast<std::uint32_t>(at_point(coefficients_, length));
        next_sibling(0);
      }
      nodes_ += nodes;
    }
  }

  /// Has run() visit only every so many of the subtrees some way below the root.
  void keep_to(SearchPart part) {
    constexpr std::size_t depth = 10;
    part_ = part;
    dealt_level_ = size_ - std::min(depth, size_);
  }

  /// Scales all the bounds, so that the one of level 0 becomes `bound`.
  void tighten(double bound) {
    const double factor = bound / levels_[0].bound;
    for (Level& level : levels_) level.bound *= factor;
  }

  double nodes() const { return nodes_; }

 private:
  static constexpr std::uint32_t nodes_between_polls = 1 << 15;

  struct Level {
    double square = 0;
    double bound = 0;
    double centre = 0;
    /// The coefficients go outwards from the centre, on alternate sides. This is the next move.
    double step = 1;
    /// The squared length of the projection, from the last level down to this one.
    double length = 0;
    /// The highest level that has changed since this level's partial centres were worked out.
    std::size_t stale_from = 0;
  };

  // A centre is a sum over the levels above, of which only the terms that changed are added again.
  void descend_to(std::size_t k) {
    Level& level = levels_[k];
    double* const partial = &partial_centres_[k * (size_ + 1)];
    const double* const factors = &factors_[k * size_];
    double centre = partial[level.stale_from + 1];
    for (std::size_t j = level.stale_from; j > k; --j)
      partial[j] = centre += coefficients_[j] * factors[j];
    if (k > 0) levels_[k - 1].stale_from = std::max(levels_[k - 1].stale_from, level.stale_from);
    level.stale_from = std::min(k + 1, size_ - 1);
    level.centre = centre;
    coefficients_[k] = nearest_whole(centre);
    level.step = std::copysign(1.0, centre - coefficients_[k]);
  }

  // Where all the coefficients above are zero, a negative one would only give a mirror image.
  void next_sibling(std::size_t k) {
    Level& level = levels_[k];
    if (!has_target_ && levels_[k + 1].length == 0) {
      ++coefficients_[k];
      return;
    }
    coefficients_[k] += level.step;
    level.step = -level.step - std::copysign(1.0, level.step);
  }

  std::size_t size_;
  /// It has one more level above the last, whose length is zero.
  std::vector<Level> levels_;
  Reals coefficients_;
  /// By level k and a higher level j: what a unit of j's coefficient adds to k's centre.
  Reals factors_;
  /// By level k and a higher level j: what the levels from j up add to k's centre.
  Reals partial_centres_;
  bool has_target_;
  double nodes_ = 0;
  SearchPart part_;
  std::size_t dealt_level_ = SIZE_MAX;
  std::size_t dealt_ = 0;
};

}  // namespace

BlockSolution shortest_in_block(const Triangle& rows, std::size_t first, const Reals& bounds,
                                Supervisor& supervisor) {
  Enumeration search(rows, first, bounds, false);
  Reals best;
  search.run(HUGE_VAL, supervisor, [&](const Reals& coefficients, double length) {
    if (length > 0) {
      best = coefficients;
      search.tighten(length);
    }
    return 0;
  });
  return {std::move(best), search.nodes()};
}

double visit_near_target(const Triangle& rows, const Reals& bounds, SearchPart part,
                         double most_nodes, const std::function<double(const Reals&)>& sink,
                         Supervisor& supervisor) {
  Enumeration search(rows, 0, bounds, true);
  search.keep_to(part);
  search.run(most_nodes, supervisor,
             [&](const Reals& coefficients, double /*length*/) { return sink(coefficients); });
  return search.nodes();
}

}  // namespace sumforge::kernels
