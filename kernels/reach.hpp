// Which sums the lightest items can make: what lets a walk avoid every dead end.
//
// A sum that some items reach is reached by more too, so one number for each sum says it all. Cost:
// a shift of a bit set for each length and item, or each doubling of its copies, and two bytes for
// each sum and length.
#pragma once

#include "kernels/build_steps.hpp"
#include "kernels/problem.hpp"

namespace sumforge::kernels {

class Reach {
 public:
  static constexpr std::uint16_t never = UINT16_MAX;

  /// Up to the problem's greatest sum and, if it is by length, its greatest length. No weight is
  /// negative. The problem has to last until the table is built.
  explicit Reach(const Problem& problem);
  BuildSteps build_steps(Supervisor& supervisor);
  static Cost cost(const Problem& problem);

  /// The fewest of the lightest items among which a subset has this sum and length, or `never`. The
  /// length is zero unless the problem is by length.
  std::uint16_t items_for(Sum sum, Length length) const {
    return items_[static_cast<std::size_t>(length) * sums_ + static_cast<std::size_t>(sum)];
  }

 private:
  struct Bundle;
  class Builder;
  static std::vector<Bundle> bundles_of(const Problem& problem);

  const Problem& problem_;
  std::size_t sums_;
  TableArray<std::uint16_t> items_;
};

}  // namespace sumforge::kernels
