// What a kernel needs from whoever runs it: leave to go on, and leave to allocate.
#pragma once

#include <string_view>

namespace sumforge::kernels {

class Supervisor {
 public:
  virtual ~Supervisor() = default;

  /// Throws if the work is to stop. Long loops call it every millisecond or so.
  virtual void poll() = 0;

  /// Polls, and gives other workers a moment.
  virtual void pause() = 0;

  /// The bytes that tables may take.
  virtual double memory() const = 0;

  /// Throws, naming `what`, if `bytes` are more than memory(). Called before allocating.
  virtual void require(double bytes, std::string_view what) const = 0;
};

/// An estimate made before the work: peak memory, and steps of about a nanosecond.
struct Cost {
  double bytes = 0;
  double steps = 0;
};

}  // namespace sumforge::kernels
