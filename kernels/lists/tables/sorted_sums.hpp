// A table of sums in ascending order, each with a value, built in parts that can run side by side.
//
// The source is gone through twice: to count what each part has for each range of sums, and then to
// put every entry into its range. Each range is then sorted by itself, in the cache. The ranges are
// of equal width, so where most sums crowd into one, a single part sorts them. Equal sums stay in
// the source's order, so the table is the same however it was cut. Cost: linear in the entries.
#pragma once

#include <cassert>
#include <numeric>

#include "kernels/build_steps.hpp"
#include "kernels/lists/tables/stable_sum_sort.hpp"

namespace sumforge::kernels {

/// A `Source` has
///   size()                       about how many entries there are at most,
///   greatest()                   a bound on their sums, of which none is negative, and
///   visit(part, parts, visitor)  which calls visitor(sum, value) for that part of them, in order.
template <class Key, class Value>
class SortedSums {
 public:
  /// Smaller parts spread a short table over more cores, and are more of them to cut and to count.
  static constexpr double least_entries_per_part = 1 << 13;

  template <class Source>
  BuildSteps build_steps(Source source, Supervisor& supervisor) {
    const auto builder = std::make_shared<Builder<Source>>(*this, std::move(source), supervisor);
    return {{builder->parts, [=](std::size_t part) { builder->count(part); }},
            {1, [=](std::size_t) { builder->allocate(); }},
            {builder->parts, [=](std::size_t part) { builder->touch(part); }},
            {builder->parts, [=](std::size_t part) { builder->distribute(part); }},
            {builder->parts, [=](std::size_t part) { builder->sort(part); }}};
  }

  std::size_t size() const { return values_.size(); }
  std::span<Key> sums() const { return sums_.first(size()); }
  /// The same with one more element, for a sentinel.
  std::span<Key> padded_sums() const { return sums_; }
  std::span<Value> values() const { return values_; }

 private:
  template <class Source>
  struct Builder;

  TableArray<Key> sums_;
  TableArray<Value> values_;
};

template <class Key, class Value>
template <class Source>
struct SortedSums<Key, Value>::Builder {
  /// More ranges are smaller ones to sort, but each is written to at once, so their ends have to
  /// fit in the cache together.
  static constexpr double entries_per_range = 1024;
  static constexpr double most_ranges = 1024;

  Builder(SortedSums& built, Source entries, Supervisor& polled)
      : table(built),
        source(std::move(entries)),
        supervisor(polled),
        parts(parts_for(source.size(), least_entries_per_part)),
        ranges(static_cast<std::size_t>(
            std::clamp(source.size() / entries_per_range, 1.0, most_ranges))),
        shift(shift_into(source.greatest(), ranges)),
        places(parts * ranges, supervisor),
        range_starts(ranges + 1) {
    assert(source.size() < UINT32_MAX);
  }

  /// Calls visitor(place, sum, value), where `place` is the part's counter for the sum's range.
  template <class Visitor>
  void visit(std::size_t part, Visitor visitor) {
    std::uint32_t* const own = &places[part * ranges];
    std::uint16_t steps = 0;
    source.visit(part, parts, [&, range_shift = shift](Key sum, const Value& value) {
      const auto range = static_cast<std::size_t>(sum >> range_shift);
      assert(range < ranges);
      if (++steps == 0) supervisor.poll();
      visitor(own[range], sum, value);
    });
  }

  void count(std::size_t part) {
    std::fill_n(&places[part * ranges], ranges, 0);
    visit(part, [](std::uint32_t& entries, Key, const Value&) { ++entries; });
  }

  /// Turns the counts into places: by range, and within a range by part.
  void allocate() {
    for (std::size_t part = 0; part < parts; ++part) {
      for (std::size_t range = 0; range < ranges; ++range) {
        std::uint32_t& place = places[part * ranges + range];
        place = std::exchange(range_starts[range + 1], range_starts[range + 1] + place);
      }
    }
    std::partial_sum(range_starts.begin(), range_starts.end(), range_starts.begin());
    table.sums_ = {range_starts.back() + 1, supervisor};
    table.values_ = {range_starts.back(), supervisor};
  }

  /// Otherwise the first parts, which write all over the table, would take every page fault.
  void touch(std::size_t part) {
    constexpr std::size_t entries_per_page = 4096 / std::max(sizeof(Key), sizeof(Value));
    const auto [first, last] = part_of(table.size(), part, parts);
    for (std::size_t i = first; i < last; i += entries_per_page) {
      table.sums_[i] = {};
      table.values_[i] = {};
    }
  }

  void distribute(std::size_t part) {
    for (std::size_t range = 0; range < ranges; ++range)
      places[part * ranges + range] += range_starts[range];
    visit(part, [sums = table.sums_.data(), values = table.values_.data()](
                    std::uint32_t& place, Key sum, const Value& value) {
      const std::size_t at = place++;
      sums[at] = sum;
      values[at] = value;
    });
  }

  /// Sorts the ranges that begin in this part of the table.
  void sort(std::size_t part) {
    const auto [first, last] = part_of(table.size(), part, parts);
    StableSumSort<Key, Value> sorter(supervisor);
    for (auto start = std::lower_bound(range_starts.begin(), range_starts.end(), first);
         *start < last; ++start) {
      sorter.sort(table.sums_.subspan(start[0], start[1] - start[0]),
                  table.values_.data() + start[0]);
    }
  }

  SortedSums& table;
  Source source;
  Supervisor& supervisor;
  std::size_t parts;
  std::size_t ranges;
  int shift;
  /// For each part and range: how many entries it has, and later where its next one goes.
  TableArray<std::uint32_t> places;
  std::vector<std::uint32_t> range_starts;
};

}  // namespace sumforge::kernels
