// Chooses the bands of costs that a best-first listing searches, one after another.
//
// Each band begins where the last one ended. Searching it passes through all cheaper subsets again,
// so the bands grow by a factor that is meant to multiply the work. A band that turns out to hold
// far too much is given up, and halved until it does not.
#pragma once

#include <optional>

#include "kernels/interval.hpp"

namespace sumforge::kernels {

class BandSchedule {
 public:
  /// All subsets have one of `costs`. The first band ends at `first_end`.
  BandSchedule(Sums costs, Sum first_end);

  /// Returns the costs that have not been searched.
  Sums left() const { return left_; }
  /// Returns the band to search now.
  Sums band() const { return {left_.lo, end_}; }
  /// Whether a wider band than this has been given up.
  bool is_narrowed() const { return too_far_.has_value(); }

  /// Moves on after a band that took so much work, in any unit. The next is meant to take `growth`
  /// times as much.
  void advance(double work, double growth);
  /// Gives the band up for a narrower one, if there is any.
  void narrow();
  /// Makes the band reach so many times as far from the least cost.
  void widen(double factor);

 private:
  double distance() const { return static_cast<double>(end_ - least_ + 1); }

  Sum least_;
  Sums left_;
  Sum end_;
  /// A band that ended here was given up.
  std::optional<Sum> too_far_;
  /// These are of the band before, and of the last one before any was given up.
  double last_distance_ = 0;
  double last_work_ = 0;
  double work_before_narrowing_ = 0;
};

}  // namespace sumforge::kernels
