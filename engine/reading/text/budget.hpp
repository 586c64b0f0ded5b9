// The memory budget of reading one file.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "engine/runtime/errors.hpp"

namespace sumforge::engine {

class ReadingBudget {
 public:
  /// Reading may take this much under any budget, so that a small file is never refused.
  static constexpr std::size_t least_bytes = 8 << 20;

  /// A budget of 0 sets no limit.
  explicit ReadingBudget(std::uint64_t given)
      : given_(given), room_(given == 0 ? SIZE_MAX : std::max<std::size_t>(given, least_bytes)) {}
  ReadingBudget(const ReadingBudget&) = delete;
  ReadingBudget& operator=(const ReadingBudget&) = delete;

  std::size_t room() const { return room_; }

  /// Throws the error that `bytes` more, for `what`, do not fit.
  [[noreturn]] void refuse(std::size_t bytes, std::string_view what) const {
    // The need is rounded up to the digits that are shown, so that it never looks like the budget.
    constexpr double step = 0.1 * (1 << 20);
    const double needed = std::ceil(static_cast<double>(reserved_ + bytes) / step) * step;
    throw Error(Error::Kind::memory,
                fmt::format("the memory budget of {} is too small: reading needs at least {} to "
                            "hold {}; raise --memory",
                            size_text(static_cast<double>(given_)), size_text(needed), what));
  }

 private:
  friend class Reservation;

  std::uint64_t given_;
  std::size_t room_;
  std::size_t reserved_ = 0;
};

/// A share of the budget. Its owner grows it before allocating, and it is given back at its end.
class Reservation {
 public:
  explicit Reservation(ReadingBudget& budget) : budget_(budget) {}
  Reservation(Reservation&& other) noexcept
      : budget_(other.budget_), bytes_(std::exchange(other.bytes_, 0)) {}
  ~Reservation() { release(); }

  ReadingBudget& budget() const { return budget_; }

  /// Grows to `bytes` if it is smaller. Returns false, and stays as it is, if there is no room.
  bool try_cover(std::size_t bytes) {
    if (bytes <= bytes_) return true;
    if (bytes - bytes_ > budget_.room_) return false;
    budget_.room_ -= bytes - bytes_;
    budget_.reserved_ += bytes - bytes_;
    bytes_ = bytes;
    return true;
  }

  /// Grows to `bytes` if it is smaller, and throws if there is no room.
  void cover(std::size_t bytes, std::string_view what) {
    if (!try_cover(bytes)) budget_.refuse(bytes - bytes_, what);
  }

  void add(std::size_t bytes, std::string_view what) { cover(bytes_ + bytes, what); }

  void release() {
    budget_.room_ += bytes_;
    budget_.reserved_ -= std::exchange(bytes_, 0);
  }

 private:
  ReadingBudget& budget_;
  std::size_t bytes_ = 0;
};

}  // namespace sumforge::engine
