// Sorted sums with a directory by their high bits, which finds a range in about one step.
#pragma once

#include <cstdint>

#include "kernels/interval.hpp"
#include "kernels/lists/tables/sorted_sums.hpp"

namespace sumforge::kernels {

/// The most slots of the directory for each sum. With more, more lookups end at an empty slot.
inline constexpr std::size_t slots_per_sum = 4;
inline constexpr double index_bytes_per_sum = sizeof(Sum) + slots_per_sum * sizeof(std::uint32_t);

template <class Value>
class SumIndex {
 public:
  /// From a source as SortedSums takes it.
  template <class Source>
  BuildSteps build_steps(Source source, Supervisor& supervisor) {
    BuildSteps steps = sorted_.build_steps(std::move(source), supervisor);
    const std::size_t parts = steps.back().parts;
    steps.push_back({1, [this, &supervisor](std::size_t) { allocate_directory(supervisor); }});
    steps.push_back({parts, [this, parts](std::size_t part) { fill_directory(part, parts); }});
    return steps;
  }

  std::span<const Value> values() const { return sorted_.values(); }

  /// A sum's slot in the directory is the sum shifted right by shift().
  int shift() const { return shift_; }
  std::size_t slots() const { return starts_.empty() ? 0 : starts_.size() - 1; }
  std::span<const Value> values_in(std::size_t slot) const {
    return values().subspan(starts_[slot], starts_[slot + 1] - starts_[slot]);
  }

  /// Starts to fetch what find() will read first. GCC drops a call that does nothing else, unless
  /// it is inlined.
  [[gnu::always_inline]] void prefetch(Sum sum) const {
    if (0 <= sum && sum <= greatest_) __builtin_prefetch(&starts_[slot_of(sum)]);
  }

  /// Returns the indices [first, last) of the sums within `wanted`.
  std::pair<std::size_t, std::size_t> find(Sums wanted) const {
    if (shift_ == 0 && wanted.single() && 0 <= wanted.lo && wanted.lo <= greatest_) {
      const auto slot = static_cast<std::size_t>(wanted.lo);
      return {starts_[slot], starts_[slot + 1]};
    }
    wanted = wanted & Sums{0, greatest_};
    if (wanted.empty()) return {};
    const std::uint32_t* const low = &starts_[slot_of(wanted.lo)];
    const std::uint32_t* const high = &starts_[slot_of(wanted.hi)];
    if (low[0] == high[1]) return {};
    const Sum* const sums = sorted_.sums().data();
    if (shift_ == 0) return {low[0], high[1]};
    return {std::lower_bound(sums + low[0], sums + low[1], wanted.lo) - sums,
            std::upper_bound(sums + high[0], sums + high[1], wanted.hi) - sums};
  }

 private:
  std::size_t slot_of(Sum sum) const { return static_cast<std::size_t>(sum >> shift_); }

  void allocate_directory(const Supervisor& supervisor) {
    if (sorted_.size() == 0) return;
    greatest_ = sorted_.sums().back();
    shift_ = shift_into(greatest_, slots_per_sum * sorted_.size());
    starts_ = {slot_of(greatest_) + 2, supervisor};
    starts_.back() = static_cast<std::uint32_t>(sorted_.size());
  }

  // A slot's start is the first sum that lies in that slot or a later one. So each sum fills the
  // slots after that of the sum before it, up to its own.
  void fill_directory(std::size_t part, std::size_t parts) {
    const std::span sums = sorted_.sums();
    const auto [first, last] = part_of(sums.size(), part, parts);
    std::size_t slot = first == 0 ? 0 : slot_of(sums[first - 1]) + 1;
    for (std::size_t i = first; i < last; ++i) {
      for (const std::size_t own = slot_of(sums[i]); slot <= own; ++slot)
        starts_[slot] = static_cast<std::uint32_t>(i);
    }
  }

  SortedSums<Sum, Value> sorted_;
  Sum greatest_ = -1;
  int shift_ = 0;
  /// For each slot, the index of the first sum in it or after it.
  TableArray<std::uint32_t> starts_;
};

}  // namespace sumforge::kernels
