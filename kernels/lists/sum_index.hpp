// Ascending sums with a directory by their high bits, which finds a range in about one step.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "kernels/interval.hpp"

namespace sumforge::kernels {

class SumIndex {
 public:
  static constexpr double bytes_per_sum = sizeof(Sum) + 4 * sizeof(std::uint32_t);

  SumIndex() = default;

  /// None is negative.
  explicit SumIndex(std::vector<Sum> sums)
      : sums_(std::move(sums)), greatest_(sums_.empty() ? -1 : sums_.back()) {
    while (greatest_ >> shift_ > 4 * static_cast<Sum>(sums_.size())) ++shift_;
    starts_.reserve(slot_of(greatest_) + 2);
    for (std::uint32_t i = 0; i < sums_.size(); ++i) starts_.resize(slot_of(sums_[i]) + 1, i);
    starts_.push_back(static_cast<std::uint32_t>(sums_.size()));
  }

  /// The indices [first, last) of those within `wanted`.
  std::pair<std::size_t, std::size_t> find(Sums wanted) const {
    wanted = wanted & Sums{0, greatest_};
    if (wanted.empty()) return {};
    const std::uint32_t* const low = &starts_[slot_of(wanted.lo)];
    const std::uint32_t* const high = &starts_[slot_of(wanted.hi)];
    if (low[0] == high[1]) return {};
    const Sum* const sums = sums_.data();
    if (shift_ == 0) return {low[0], high[1]};
    return {std::lower_bound(sums + low[0], sums + low[1], wanted.lo) - sums,
            std::upper_bound(sums + high[0], sums + high[1], wanted.hi) - sums};
  }

 private:
  std::size_t slot_of(Sum sum) const { return static_cast<std::size_t>(sum >> shift_); }

  std::vector<Sum> sums_;
  Sum greatest_ = -1;
  int shift_ = 0;
  std::vector<std::uint32_t> starts_;
};

}  // namespace sumforge::kernels
