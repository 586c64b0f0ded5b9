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
  /// A subset that is being tabulated, which items below `next` may continue.
  struct Prefix {
    std::uint32_t entry;
    Length size;
    Length next;
    Length heaviest;
  };
  /// A part of the table is some seeds, each with all that continues it unless it `is_alone`.
  struct Seed {
    Prefix subset;
    std::vector<Sum> sums;
    bool is_alone;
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

  /// Gives `visitor` the point of a subset, whose sums are the last of `sums`. Then, if `visitor`
  /// says so, it does the same for each subset that continues this one with a lighter item.
  template <class Visitor>
  void tabulate(const Prefix& subset, std::vector<Sum>& sums, Visitor& visitor) const;
  /// Divides the subsets into those with a few heavy items, and a seed for each of the rest.
  void find_seeds();
  /// Gives the points of one part, and returns how many entries it has. Once their places are
  /// known, it writes the entries too.
  std::uint32_t visit_part(std::size_t part, const std::function<void(const Point&)>& sink,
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
  std::vector<Seed> seeds_;
  /// Part i has the entries from number i of these on. The seeds' own come before them all.
  std::vector<std::uint32_t> first_entries_;
  bool has_places_ = false;
  PointTree index_;
};

}  // namespace sumforge::kernels
