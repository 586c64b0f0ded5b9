// One call from Python into the library.
#pragma once

#include <nanobind/nanobind.h>

#include <sumforge/sumforge.hpp>

#include "gil.hpp"

namespace sumforge::python {

namespace nb = nanobind;

nb::object to_int(const Count& count);

class Call {
 public:
  /// From a sumforge.options.Settings.
  explicit Call(nb::handle settings);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  nb::handle settings() const { return settings_; }

  /// Runs `work(options)` without the GIL. Signals are handled when progress is reported.
  template <class Work>
  auto run(Work work) const {
    const GilReleased released;
    return work(options_);
  }

 private:
  nb::object settings_;
  Options options_;
};

}  // namespace sumforge::python
