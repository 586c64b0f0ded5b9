// An allowance of work for one question, so that a hard one cannot hold up the easy ones.
//
// It is counted in steps of about a nanosecond and never read off a clock. So the answers that are
// given depend neither on the machine's speed nor on the number of threads.
#pragma once

#include <algorithm>
#include <cmath>

#include "engine/runtime/run.hpp"

namespace sumforge::engine {

struct OutOfEffort {};

class Effort {
 public:
  Effort(double steps, Run& run, const std::function<void()>& poll)
      : left_(steps), run_(run), poll_(poll) {}

  Run& run() const { return run_; }
  double left() const { return left_; }

  /// Throws OutOfEffort, or whatever stops the run.
  void spend(double steps) {
    left_ -= steps;
    since_poll_ += steps;
    if (since_poll_ > steps_between_polls) {
      since_poll_ = 0;
      poll_();
    }
    if (left_ < 0) throw OutOfEffort{};
  }

  /// Runs `work` with at most `steps` of what is left. Returns false if that was too little.
  template <class Work>
  bool suffices(double steps, Work work) {
    const double held_back = std::max(0.0, left_ - steps);
    left_ -= held_back;
    bool done = false;
    try {
      work();
      done = true;
    } catch (const OutOfEffort&) {
      left_ = 0;
    }
    left_ += held_back;
    return done;
  }

  /// Returns another allowance, which does not draw on this one.
  Effort anew(double steps) const {
    poll_();
    return {steps, run_, poll_};
  }

 private:
  static constexpr double steps_between_polls = 1e6;

  double left_;
  double since_poll_ = 0;
  Run& run_;
  const std::function<void()>& poll_;
};

}  // namespace sumforge::engine
