// The light parts of a problem's subsets as points, with a coordinate for each sum.
#pragma once

#include "kernels/lists/model/columns.hpp"
#include "kernels/lists/tables/point_tree.hpp"
#include "kernels/lists/tree/tree_jobs.hpp"

namespace sumforge::kernels {

/// Which parts a table holds: the subsets of `length` items, or if that is zero, all the subsets of
/// the lightest `floor`.
struct LightParts {
  Length length = 0;
  Length floor = 0;
  /// At least as many as there are, with the shorter subsets that lead to them.
  double entries = 1;
};

/// The tree's items have no copies, and its floor is that of the parts.
class PointTable final : public LeafTable {
 public:
  static constexpr double bytes_per_entry = sizeof(Point) + 12;

  PointTable(const Tree& tree, LightParts parts);
  BuildSteps build_steps(Supervisor& supervisor);

  bool ends(const Branch& branch) const override;
  void finish(const Branch& branch, MaskView chosen, Emitter& out) const override;
  double work(const Branch& branch) const override;

 private:
  /// A subset is an earlier entry and one lighter item. Entry 0 is the empty set.
  struct Entry {
    std::uint32_t rest;
    std::uint32_t item;
  };
  /// A coordinate is a column's sum, less its least one, without its lowest bits.
  struct Axis {
    std::size_t column;
    Sums reach;
    int shift;
  };

  std::size_t columns() const { return 1 + reduced_.also.size(); }
  /// The problem's own sum is column 0.
  std::span<const Sum> row(Length item) const {
    return std::span(weights_).subspan(static_cast<std::size_t>(item) * columns(), columns());
  }
  std::vector<Axis> choose_axes() const;
  std::array<double, most_dimensions> box_widths() const;

  /// Adds the entry, whose sums are the last of `sums`, and all that continue it below `next`.
  void tabulate(std::uint32_t entry, Length size, Length next, std::vector<Sum>& sums,
                Supervisor& supervisor);
  /// Emits `chosen` with each part that has the lacking sums and a first coordinate among `keys`.
  void complete(std::span<const Sums> lacking, Lengths keys, MaskView chosen, Emitter& out) const;
  bool has_sums(std::uint32_t entry, std::span<const Sums> sums) const;

  const Tree& tree_;
  const ReducedProblem& reduced_;
  LightParts parts_;
  /// No part is heavier than this.
  Sum most_;
  std::vector<Sum> weights_;
  /// Coordinate 0 is none of these. It is a part's heaviest item, or in a floor its length.
  std::vector<Axis> axes_;
  TableArray<Entry> entries_;
  std::uint32_t entry_count_ = 1;
  TableArray<Point> points_;
  std::size_t point_count_ = 0;
  std::int32_t heaviest_ = 0;
  PointTree index_;
};

}  // namespace sumforge::kernels
