// The nearest sums found so far on either side of a target, each with a subset that has it.
#pragma once

#include <mutex>

#include "engine/planning/checked_query.hpp"
#include "kernels/lists/model/nearest_window.hpp"

namespace sumforge::engine {

/// Its sums are the problem's, and so leave out the included positions.
class BestSums final : public kernels::NearestWindow {
 public:
  BestSums(const CheckedQuery& checked, const Decimal& target);

  Sum target() const override { return twice_target_.lo >> 1; }
  kernels::Sums sums() const override;
  void offer(MaskView subset) override;

  /// Offers subsets that lie end to end.
  void offer_all(MaskView subsets);

  // The next three are for when no job is offering anything.

  /// Returns the range from the lower best sum to the higher. It is empty if there is none.
  kernels::Sums best() const;
  /// Returns a subset for each best sum, end to end.
  Mask subsets() const;
  /// Describes the best sums, of which there is at least one.
  Nearest report(bool proved) const;

 private:
  struct Found {
    Sum sum;
    Mask subset;
  };

  const CheckedQuery& checked_;
  Decimal target_;
  /// This is rounded down and up. A sum's mirror image in the target is this less the sum.
  kernels::Sums twice_target_;

  mutable std::mutex mutex_;
  /// The sums that are nearer than the best, or as near and on its other side.
  kernels::Sums window_;
  /// Both are there only on a tie. A sum at the target counts as below.
  std::optional<Found> below_;
  std::optional<Found> above_;
};

}  // namespace sumforge::engine
