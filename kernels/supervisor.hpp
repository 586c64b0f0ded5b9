// What a kernel needs from whoever runs it: to be told when to stop, and memory for its tables.
#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

namespace sumforge::kernels {

class Supervisor {
 public:
  virtual ~Supervisor() = default;

  /// Throws if the work is to stop. Long loops call it every millisecond or so. A job may be paused
  /// here, and go on in another thread.
  virtual void poll() = 0;

  /// The bytes that tables may take.
  virtual double memory() const = 0;

  /// Throws, naming `what`, if `bytes` are more than memory(). Called before allocating.
  virtual void require(double bytes, std::string_view what) const = 0;

  /// Memory for a table. It is not cleared, so the jobs that fill it share the page faults.
  virtual std::shared_ptr<void> allocate(std::size_t bytes) const = 0;
};

/// An estimate made before the work: peak memory, and steps of about a nanosecond.
struct Cost {
  double bytes = 0;
  double steps = 0;
};

}  // namespace sumforge::kernels
