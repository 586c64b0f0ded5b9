// Sorts sums, each with a value, and leaves equal ones in their order.
//
// It counts them into slots of equal width between the least and the greatest, about as many as
// there are sums, and does the same within each slot that gets more than a few. Sums that are
// spread evenly take one round, and clusters one more for each scale. It needs room for a copy of
// the entries.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <numeric>
#include <span>
#include <vector>

#include "kernels/poll_timer.hpp"

namespace sumforge::kernels {

/// The least shift that brings `greatest` below `slots`.
template <class Key>
int shift_into(Key greatest, std::size_t slots) {
  int shift = 0;
  while (greatest >> shift >= static_cast<Key>(slots)) ++shift;
  return shift;
}

template <class Key, class Value>
class StableSumSort {
 public:
  explicit StableSumSort(Supervisor& supervisor) : supervisor_(supervisor), timer_(supervisor) {}

  void sort(std::span<Key> sums, Value* values) {
    if (sums.size() <= few_entries) return insertion_sort(sums, values);
    Key least = sums[0];
    Key greatest = sums[0];
    for_each_index(sums.size(), [&](std::size_t i) {
      least = std::min(least, sums[i]);
      greatest = std::max(greatest, sums[i]);
    });
    if (least == greatest) return;
    const int shift = shift_into(greatest - least, std::min(sums.size(), most_slots));
    const auto slot_of = [=](Key sum) { return static_cast<std::size_t>((sum - least) >> shift); };

    // Where each slot's next entry goes, which in the end is where the slot ends.
    std::vector<std::uint32_t> places(slot_of(greatest) + 2);
    for_each_index(sums.size(), [&](std::size_t i) { ++places[slot_of(sums[i]) + 1]; });
    std::partial_sum(places.begin(), places.end(), places.begin());
    Entry* const copy = room_for(sums.size());
    for_each_index(sums.size(), [&](std::size_t i) {
      copy[places[slot_of(sums[i])]++] = {sums[i], values[i]};
    });
    for_each_index(sums.size(), [&](std::size_t i) {
      sums[i] = copy[i].sum;
      values[i] = copy[i].value;
    });
    for (std::uint32_t first = 0; const std::uint32_t end : places) {
      if (end - first > 1) sort(sums.subspan(first, end - first), values + first);
      first = end;
    }
  }

 private:
  /// Up to here, inserting is quicker than counting.
  static constexpr std::size_t few_entries = 24;
  /// More slots save rounds, but each is written to at once, and their ends leave the cache.
  static constexpr std::size_t most_slots = 1 << 13;
  /// An entry takes about as long as this many words of a plain pass through memory.
  static constexpr std::size_t work_per_entry = 4;

  struct Entry {
    Key sum;
    Value value;
  };

  static void insertion_sort(std::span<Key> sums, Value* values) {
    for (std::size_t next = 1; next < sums.size(); ++next) {
      for (std::size_t i = next; i > 0 && sums[i] < sums[i - 1]; --i) {
        std::swap(sums[i], sums[i - 1]);
        std::swap(values[i], values[i - 1]);
      }
    }
  }

  template <class Visit>
  void for_each_index(std::size_t size, Visit visit) {
    timer_.in_pieces(0, size, work_per_entry, [&](std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) visit(i);
    });
  }

  Entry* room_for(std::size_t entries) {
    if (entries > room_) {
      copy_.reset();
      copy_ = supervisor_.allocate(entries * sizeof(Entry));
      room_ = entries;
    }
    return static_cast<Entry*>(copy_.get());
  }

  Supervisor& supervisor_;
  PollTimer timer_;
  std::shared_ptr<void> copy_;
  std::size_t room_ = 0;
};

}  // namespace sumforge::kernels
