// Subsets that wait to be written best first. Each is kept as its departures from a base, which
// take a few bytes however long the list is.
#pragma once

#include "kernels/emitter.hpp"
#include "kernels/lists/best/band_walk.hpp"
#include "kernels/poll_timer.hpp"

namespace sumforge::kernels {

class FoundSubsets {
 public:
  /// All the subsets have one of these costs.
  FoundSubsets(PricedProblems problems, Sums costs);

  std::size_t size() const { return entries_.size(); }
  /// Returns the memory that it takes while it is sorted.
  double bytes() const {
    return static_cast<double>(2 * entries_.size() * sizeof(Entry) + codes_.size() * sizeof(Code));
  }

  void add(std::size_t problem, Sum cost, std::span<const Departure> path);
  void add(std::size_t problem, MaskView subset);
  /// Adds those of another with the same problems and costs.
  void append(const FoundSubsets& other);

  /// Sorts by cost, and ties in the walk's order. That takes less time if they were added so.
  void sort(bool is_in_walk_order, Supervisor& supervisor);

  /// Drops all but about the cheapest so many, and does not poll.
  void keep_cheapest(std::size_t most);

  Sum cost_of(std::size_t index) const { return cost_of(entries_[index]); }
  void write(std::size_t index, std::span<Word> mask) const;
  void emit(std::size_t first, std::size_t end, Emitter& out) const;

 private:
  /// A subset's first code has its problem in the lowest bit, and its number of departures in the
  /// others. If that is too large, they are all set and two more codes have it. A departure is its
  /// variable's index, and unless that is one bit, two more codes with the times.
  using Code = std::uint16_t;

  struct Entry {
    /// This has the leading bits of the cost's distance from the least.
    std::uint32_t key;
    std::uint32_t start;
  };

  /// Returns the end of the subset's codes.
  template <class Visit>
  const Code* for_each_departure(Entry entry, Visit visit) const;
  const PricedProblem& problem_of(Entry entry) const { return *problems_[codes_[entry.start] % 2]; }
  Sum cost_of(Entry entry) const;
  void sort_by_key(Supervisor& supervisor);
  void sort_exactly(std::span<Entry> entries, PollTimer& timer) const;

  PricedProblems problems_;
  Sums costs_;
  int dropped_bits_ = 0;
  std::vector<Entry> entries_;
  std::vector<Code> codes_;
};

}  // namespace sumforge::kernels
