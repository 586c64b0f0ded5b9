// How a kernel describes the building of a table, so that the parts can run as jobs.
#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <type_traits>
#include <vector>

#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// Its parts may run in any order, and at the same time.
struct BuildStep {
  std::size_t parts;
  std::function<void(std::size_t part)> run;
};

/// Each begins once the one before has ended. They refer to their table, which must not move.
using BuildSteps = std::vector<BuildStep>;

inline void append(BuildSteps& steps, const BuildSteps& more) {
  steps.insert(steps.end(), more.begin(), more.end());
}

/// On this thread.
inline void build_now(const BuildSteps& steps) {
  for (const BuildStep& step : steps) {
    for (std::size_t part = 0; part < step.parts; ++part) step.run(part);
  }
}

/// How many parts to cut `work` into, if a part should have at least `least` of it.
inline std::size_t parts_for(double work, double least) {
  // A few for each core of a large machine. More would only add to the bookkeeping.
  constexpr double most_parts = 256;
  return static_cast<std::size_t>(std::clamp(work / least, 1.0, most_parts));
}

/// The indices [first, last) that are one of `parts` equal parts of `size`.
inline std::pair<std::size_t, std::size_t> part_of(std::size_t size, std::size_t part,
                                                   std::size_t parts) {
  return {size * part / parts, size * (part + 1) / parts};
}

/// An array in a Supervisor's memory. Its elements start with no value.
template <class T>
class TableArray : public std::span<T> {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  TableArray() = default;
  TableArray(std::size_t size, const Supervisor& supervisor)
      : TableArray(supervisor.allocate(size * sizeof(T)), size) {}

  /// Returns some of the elements, which keep the whole array alive.
  TableArray part(std::size_t first, std::size_t size) const {
    return {std::shared_ptr<void>(memory_, this->data() + first), size};
  }

 private:
  TableArray(std::shared_ptr<void> memory, std::size_t size)
      : std::span<T>(static_cast<T*>(memory.get()), size), memory_(std::move(memory)) {}

  std::shared_ptr<void> memory_;
};

}  // namespace sumforge::kernels
