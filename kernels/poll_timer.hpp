// Polling from loops whose steps are far too short to poll at each.
#pragma once

#include <algorithm>
#include <span>

#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// Adds up small amounts of work, and polls a Supervisor whenever they come to a millisecond or so.
class PollTimer {
 public:
  /// A loop that goes through memory polls after about this many words or entries.
  static constexpr std::size_t stretch = 1 << 18;

  explicit PollTimer(Supervisor& supervisor) : supervisor_(&supervisor) {}

  void add(std::size_t work) {
    if ((unpolled_ += work) < stretch) return;
    unpolled_ = 0;
    supervisor_->poll();
  }

  /// Calls visit(begin, end) for pieces of [first, last), upwards, and polls between them. Each
  /// index stands for `work_each`.
  template <class Visit>
  void in_pieces(std::size_t first, std::size_t last, std::size_t work_each, Visit visit) {
    for (const std::size_t size = stretch / work_each + 1; first < last; first += size) {
      const std::size_t end = std::min(last, first + size);
      visit(first, end);
      add((end - first) * work_each);
    }
  }

  /// Does the same from the top down.
  template <class Visit>
  void in_pieces_downwards(std::size_t first, std::size_t last, std::size_t work_each,
                           Visit visit) {
    in_pieces(first, last, work_each, [&](std::size_t begin, std::size_t end) {
      visit(first + last - end, first + last - begin);
    });
  }

  /// Fresh pages are slow to touch, so filling a large table takes long enough to stop for.
  template <class T>
  void fill(std::span<T> table, const T& value) {
    in_pieces(0, table.size(), 1, [&](std::size_t begin, std::size_t end) {
      std::fill(table.data() + begin, table.data() + end, value);
    });
  }

 private:
  Supervisor* supervisor_;
  std::size_t unpolled_ = 0;
};

}  // namespace sumforge::kernels
