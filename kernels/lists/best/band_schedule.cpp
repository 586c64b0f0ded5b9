#include "kernels/lists/best/band_schedule.hpp"

#include <cmath>

namespace sumforge::kernels {
namespace {

// The work can rise steeply and without warning, so a band never reaches more than this many times
// as far as the last.
constexpr double most_widening = 2;
// A jump in the work must not make the bands creep.
constexpr double least_widening = 1.02;

}  // namespace

BandSchedule::BandSchedule(Sums costs, Sum first_end)
    : least_(costs.lo), left_(costs), end_(std::min(std::max(first_end, costs.lo), costs.hi)) {}

// The work is taken to go with some power of the distance, which the last two bands show.
void BandSchedule::advance(double work, double growth) {
  double factor = most_widening;
  if (last_work_ > 0 && work > last_work_) {
    const double power = std::log(work / last_work_) / std::log(distance() / last_distance_);
    factor = std::clamp(std::pow(growth, 1 / power), least_widening, most_widening);
  }
  last_distance_ = distance();
  last_work_ = work;
  left_.lo = end_ + 1;
  if (too_far_ && (*too_far_ < left_.lo || work > 2 * work_before_narrowing_)) too_far_.reset();
  if (too_far_) {
    end_ = left_.lo + (*too_far_ - left_.lo) / 2;
  } else {
    widen(factor);
  }
}

void BandSchedule::narrow() {
  if (!too_far_) work_before_narrowing_ = last_work_;
  too_far_ = end_;
  end_ = left_.lo + (end_ - left_.lo) / 2;
}

void BandSchedule::widen(double factor) {
  const double more = std::max(1.0, distance() * (factor - 1));
  end_ = more < static_cast<double>(left_.hi - end_) ? end_ + static_cast<Sum>(more) : left_.hi;
}

}  // namespace sumforge::kernels
