// Which sums the lightest items can make: what lets a walk avoid every dead end.
//
// A sum that some items reach is reached by more too, so one number for each sum says it all. Cost:
// a shift of a bit set for each item and length, and two bytes for each sum and length.
#pragma once

#include <vector>

#include "kernels/problem.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

class Reach {
 public:
  static constexpr std::uint16_t never = UINT16_MAX;

  /// Up to the problem's greatest sum and, if it is by length, its greatest length. No weight is
  /// negative.
  Reach(const Problem& problem, Supervisor& supervisor);
  static Cost cost(const Problem& problem);

  /// The fewest of the lightest items among which a subset has this sum and length, or `never`. The
  /// length is zero unless the problem is by length.
  std::uint16_t items_for(Sum sum, Length length) const {
    return items_[static_cast<std::size_t>(length) * sums_ + static_cast<std::size_t>(sum)];
  }

 private:
  std::size_t sums_;
  std::vector<std::uint16_t> items_;
};

}  // namespace sumforge::kernels
