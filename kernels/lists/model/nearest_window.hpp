// How a solver looks for the sum nearest a target, in one search.
//
// The sums that would improve on the best so far, or tie with it, form a window around the target.
// Each subset that is found there narrows the window at once, for every job. A solver skips only
// what lies outside the current window, and the window never grows. So when the search ends,
// no subset is left in the window, which proves the best sum.
#pragma once

#include <optional>

#include "kernels/lists/model/reduced_problem.hpp"
#include "kernels/lists/model/relay.hpp"

namespace sumforge::kernels {

/// Shared by the jobs of a search, which may call it at the same time.
class NearestWindow {
 public:
  virtual ~NearestWindow() = default;

  /// Returns the target, rounded down.
  virtual Sum target() const = 0;
  /// Returns the sums that would improve on the best so far, or tie with it.
  virtual Sums sums() const = 0;
  /// Takes a subset of an allowed length, whatever its sums.
  virtual void offer(MaskView subset) = 0;
};

/// A NearestWindow in the sums of a reduced problem.
class ReducedWindow {
 public:
  ReducedWindow(NearestWindow& window, const ReducedProblem& reduced)
      : window_(&window), origin_(reduced.origin), unit_(reduced.unit), all_(reduced.sums) {}

  Sums sums() const { return all_ & divided(window_->sums() - origin_, unit_); }
  /// The target lies between this sum and the next, or else beyond the problem's sums.
  Sum pivot() const {
    const Sum target = window_->target() - origin_;
    const Sums side = unit_ > 0 ? Sums{target, target} : Sums{target + 1, target + 1};
    return std::clamp(divided(side, unit_).hi, all_.lo - 1, all_.hi);
  }
  void offer(MaskView subset) const { window_->offer(subset); }

 private:
  NearestWindow* window_;
  Sum origin_;
  Sum unit_;
  Sums all_;
};

/// What a job of such a search writes to, in place of its own Emitter. It offers each subset to the
/// window, and passes none on.
class Narrowing final : public Relay {
 public:
  Narrowing(const ReducedWindow& window, Emitter& job)
      : Relay(job, 1), window_(window), sums_(window.sums()) {}

  /// Returns the window as it was at the last subset or poll.
  Sums sums() const { return sums_; }
  Sum pivot() const { return window_.pivot(); }

 private:
  void flush() override {
    drain([this](MaskView subset) { window_.offer(subset); });
    sums_ = window_.sums();
  }

  ReducedWindow window_;
  Sums sums_;
};

/// Runs one job's `search` with the Emitter that it is to write to: a Narrowing if there is a
/// window, and otherwise the job's own.
template <class Run>
void search_within(const std::optional<ReducedWindow>& window, Emitter& job, Run search) {
  if (!window) return search(job);
  Narrowing narrowing(*window, job);
  search(narrowing);
  narrowing.finish();
}

}  // namespace sumforge::kernels
