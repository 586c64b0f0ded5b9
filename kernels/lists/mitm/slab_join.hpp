// The inner loops of meet in the middle: the join of the two halves over a range of left sums.
#pragma once

#include <array>
#include <bit>
#include <numeric>

#include "kernels/lists/mitm/join.hpp"
#include "kernels/lists/tables/sorted_sums.hpp"
#include "kernels/lists/tables/subset_sums.hpp"

namespace sumforge::kernels {

/// A half's subsets are the pairs of an entry of `outer`, which is short, and one of `inner`. The
/// pairs in a range of sums are a run of `inner` for each entry of `outer`.
template <class Key>
struct Halves {
  /// Above every sum, yet safe to add one to. It follows the end of each list.
  static constexpr Key sentinel = Key{1} << (8 * sizeof(Key) - 2);

  enum Quarter { left_outer, left_inner, right_outer, right_inner };
  /// The right lists are negated and shifted: their pairs add up to the left sum that would
  /// complete them to `greatest`.
  std::array<SortedSums<Key, Code>, 4> lists;
  std::vector<Decoder> decoders;
  /// What each use adds to a sum, and the greatest sum of any goal with those offsets.
  Sum offset = 0;
  Sum greatest = 0;
  /// The most left subsets in a slab: a power of two.
  std::size_t slab = 0;
  /// Whether a subset with a nearer sum may yet be turned down, for a further sum.
  bool is_filtered = false;
};

template <class Key>
class SlabJoin {
 public:
  static constexpr double bytes_per_entry = sizeof(Key) + 24;

  /// If `out` is a Narrowing, its window takes the place of the goal's sums.
  template <class Out>
  SlabJoin(const Halves<Key>& halves, const JoinGoal& goal, Out& out, Supervisor& supervisor)
      : halves_(halves),
        goal_(goal),
        greatest_(halves.greatest - goal.length * halves.offset),
        out_(out),
        narrowing_(as_narrowing(out)),
        timer_(supervisor),
        keys_(halves.slab, supervisor),
        pairs_(halves.slab, supervisor),
        chain_(halves.slab, supervisor),
        heads_(halves.slab, supervisor),
        filter_(halves.slab * filter_bits / word_bits, supervisor),
        hash_shift_(std::countl_zero(halves.slab * filter_bits) + 1) {}

  /// Emits the subsets whose left sum is in `range`, starting with slabs `width` wide.
  void join(Interval<Key> range, Key width) {
    if (!take_up_window()) return;
    Cursors left = cursors_at(Lists::left_outer, range.lo);
    Cursors right = cursors_at(Lists::right_outer, range.lo + lowered_);
    Cursors moved = left;
    while (!range.empty() && take_up_window()) {
      width = std::clamp<Key>(width, 1, range.size());
      const Key last = range.lo + width - 1;
      const bool whole = gather(left, moved, last);
      out_.work(size_ + left.size());
      if (!whole && width > 1) {
        width /= 4;
        continue;
      }
      // More left subsets than a slab holds may share one sum. They then take several turns.
      left.swap(moved);
      index();
      spread_ == 0 ? probe<true>(right, last, whole) : probe<false>(right, last, whole);
      if (!whole) continue;
      range.lo = last + 1;
      // The width follows the density of the sums, so as to keep slabs from half to three quarters
      // full.
      if (size_ < halves_.slab / 4) width *= 2;
      if (size_ < halves_.slab / 2) width += width / 4;
      if (size_ > halves_.slab / 4 * 3) width -= width / 4;
    }
  }

 private:
  using Lists = Halves<Key>;
  using Cursors = std::vector<std::uint32_t>;
  struct Pair {
    std::uint32_t outer;
    std::uint32_t inner;
  };
  /// The bits for each entry. With more, fewer probes pass in vain, and the filter leaves the cache
  /// sooner.
  static constexpr std::size_t filter_bits = 16;
  /// How many runs ahead of the current one the next lines of an inner list are fetched.
  static constexpr std::size_t runs_ahead = 4;
  /// Enough lookups for their cache misses to overlap, and little of the level 1 cache.
  static constexpr std::size_t batch_size = 256;
  /// Once chains have taken this many steps in vain for each entry, sorting the slab is cheaper.
  static constexpr std::size_t vain_steps_per_entry = 8;

  /// A slab for 80 values is far larger than the cache, and takes seconds. Its loops poll by these
  /// measures of an entry and of a binary search.
  static constexpr std::size_t work_per_entry = 2;
  static constexpr std::size_t work_per_search = 64;

  static const Narrowing* as_narrowing(const Emitter& /*out*/) { return nullptr; }
  static const Narrowing* as_narrowing(const Narrowing& out) { return &out; }

  Sums window() const { return narrowing_ != nullptr ? narrowing_->sums() : goal_.sums; }

  // Sets the wanted sums for the next slab. False if there are none.
  bool take_up_window() {
    const Sums wanted = window();
    if (wanted.empty()) return false;
    lowered_ = static_cast<Key>(greatest_ - wanted.hi);
    spread_ = static_cast<Key>(wanted.hi - wanted.lo);
    for (coarseness_ = 0; spread_ >> coarseness_ != 0;) ++coarseness_;
    return true;
  }

  std::span<const Key> sums(int quarter) const { return halves_.lists[quarter].sums(); }

  // For each outer entry, the first inner one that makes at least `sum` with it.
  Cursors cursors_at(int outer, Key sum) {
    const std::span inner = sums(outer + 1);
    Cursors cursors;
    for (const Key key : sums(outer)) {
      cursors.push_back(static_cast<std::uint32_t>(
          std::lower_bound(inner.begin(), inner.end(), sum - key) - inner.begin()));
      timer_.add(work_per_search);
    }
    return cursors;
  }

  // Takes the left subsets up to `last` into the slab. False if there are more than it holds.
  bool gather(const Cursors& from, Cursors& to, Key last) {
    const Key* const inner = sums(Lists::left_inner).data();
    Key* const keys = keys_.data();
    Pair* const pairs = pairs_.data();
    const std::size_t capacity = halves_.slab;
    std::size_t size = 0;
    for (std::uint32_t i = 0; i < from.size(); ++i) {
      if (i + runs_ahead < from.size()) fetch(inner + from[i + runs_ahead]);
      const Key outer = sums(Lists::left_outer)[i];
      std::uint32_t j = from[i];
      for (; inner[j] <= last - outer && size < capacity; ++j, ++size) {
        keys[size] = outer + inner[j];
        pairs[size] = {i, j};
      }
      to[i] = j;
      timer_.add(j - from[i] + work_per_entry);
    }
    size_ = size;
    return size < capacity;
  }

  static void fetch(const Key* run) {
    for (std::size_t line = 0; line < 4; ++line) __builtin_prefetch(run + line * 64 / sizeof(Key));
  }

  // Sums are hashed by a coarse value, so that the wanted range around any sum spans two at most.
  static std::size_t hash(Key coarse, int shift) {
    auto word = static_cast<Word>(coarse);
    if constexpr (sizeof(Key) > sizeof(Word))
      word += static_cast<Word>(coarse >> 64) * 0xd6e8feb86659fd93U;
    return word * 0x9e3779b97f4a7c15U >> shift;
  }

  // Chains of entries, counted from 1, behind a bit filter that turns most probes away.
  void index() {
    sorted_.clear();
    vain_steps_ = 0;
    timer_.fill(heads_, 0U);
    timer_.fill(filter_, Word{0});
    const int shift = hash_shift_;
    const int coarseness = coarseness_;
    timer_.in_pieces(0, size_, work_per_entry, [&](std::size_t first, std::size_t last) {
      for (std::size_t entry = first; entry < last; ++entry) {
        const std::size_t bit = hash(keys_[entry] >> coarseness, shift);
        filter_[bit / word_bits] |= bit_in_word(bit);
        chain_[entry] =
            std::exchange(heads_[bit / filter_bits], static_cast<std::uint32_t>(entry + 1));
      }
    });
  }

  template <bool OneSum>
  void probe(Cursors& cursors, Key last, bool advance) {
    const Key* const inner = sums(Lists::right_inner).data();
    const MaskView filter = filter_;
    const int shift = hash_shift_;
    const int coarseness = coarseness_;
    const Key spread = size_ == 0 ? 0 : spread_;
    // Those that pass the filter are noted without a branch, and looked up in batches.
    std::array<Pair, batch_size> passed;
    std::size_t count = 0;
    out_.explore(size_);
    for (std::uint32_t i = 0; i < cursors.size(); ++i) {
      if (i + runs_ahead < cursors.size()) fetch(inner + cursors[i + runs_ahead]);
      const Key outer = sums(Lists::right_outer)[i] - lowered_;
      std::uint32_t j = cursors[i];
      for (; inner[j] <= last + spread - outer; ++j) {
        const Key most = outer + inner[j];
        passed[count] = {i, j};
        if constexpr (OneSum) {
          count += holds(filter, hash(most, shift)) ? 1 : 0;
        } else {
          const bool upper = holds(filter, hash(most >> coarseness, shift));
          const bool lower = holds(filter, hash((most - spread) >> coarseness, shift));
          count += upper || lower ? 1 : 0;
        }
        if (count == passed.size()) match({passed.data(), std::exchange(count, 0)});
      }
      out_.explore(j - cursors[i]);
      if (!advance) continue;
      if constexpr (!OneSum)
        j = static_cast<std::uint32_t>(
            std::upper_bound(inner + cursors[i], inner + j, last - outer) - inner);
      cursors[i] = j;
    }
    match({passed.data(), count});
  }

  void match(std::span<const Pair> rights) {
    out_.work(filter_bits * rights.size());
    const std::size_t vain_before = vain_steps_;
    for (const Pair right : rights) {
      const Key most =
          sums(Lists::right_outer)[right.outer] + sums(Lists::right_inner)[right.inner];
      // A subset's sum is this much more than that of its left half.
      const Sum right_sum = greatest_ - most;
      const Sums left = window() - right_sum;
      const Interval<Key> wanted{static_cast<Key>(left.lo), static_cast<Key>(left.hi)};
      if (wanted.empty()) return;
      if (sorted_.empty() && vain_steps_ > vain_steps_per_entry * size_) sort_slab();
      if (!sorted_.empty() && !holds_any(wanted)) continue;
      if (sorted_.empty() || narrowing_ == nullptr || halves_.is_filtered) {
        follow_chains(wanted, right);
      } else {
        emit_nearest(wanted, static_cast<Key>(narrowing_->pivot() - right_sum), right);
      }
    }
    out_.work(vain_steps_ - vain_before);
  }

  void follow_chains(Interval<Key> wanted, Pair right) {
    for (Key coarse = wanted.lo >> coarseness_; coarse <= wanted.hi >> coarseness_; ++coarse) {
      for (std::uint32_t entry = heads_[hash(coarse, hash_shift_) / filter_bits]; entry-- > 0;
           entry = chain_[entry]) {
        const bool hit = wanted.contains(keys_[entry]) && keys_[entry] >> coarseness_ == coarse;
        if (hit) emit(pairs_[entry], right);
        vain_steps_ += hit ? 0 : 1;
      }
    }
  }

  // Where sums crowd just outside a wide range, its chains are long and hold nothing.
  void sort_slab() {
    sorted_.resize(size_);
    std::iota(sorted_.begin(), sorted_.end(), 0);
    std::ranges::sort(sorted_, [this](std::uint32_t a, std::uint32_t b) {
      out_.work(1);
      return keys_[a] < keys_[b];
    });
    gap_ = {};
  }

  auto first_from(Key sum) const {
    return std::ranges::partition_point(sorted_,
                                        [&](std::uint32_t entry) { return keys_[entry] < sum; });
  }

  bool holds_any(Interval<Key> wanted) {
    if (gap_.covers(wanted)) return false;
    const auto next = first_from(wanted.lo);
    gap_ = {next == sorted_.begin() ? -Lists::sentinel : keys_[next[-1]] + 1,
            next == sorted_.end() ? Lists::sentinel : keys_[*next] - 1};
    return !gap_.covers(wanted);
  }

  void emit_nearest(Interval<Key> wanted, Key pivot, Pair right) {
    const auto above = first_from(pivot + 1);
    if (above != sorted_.begin() && wanted.contains(keys_[above[-1]]))
      emit(pairs_[above[-1]], right);
    if (above != sorted_.end() && wanted.contains(keys_[*above])) emit(pairs_[*above], right);
  }

  void emit(Pair left, Pair right) {
    Word* const subset =
        std::copy(goal_.base.begin(), goal_.base.end(), out_.next()) - goal_.base.size();
    const std::array entries{left.outer, left.inner, right.outer, right.inner};
    for (std::size_t quarter = 0; quarter < entries.size(); ++quarter) {
      halves_.decoders[quarter].flip_into(subset,
                                          halves_.lists[quarter].values()[entries[quarter]]);
    }
    out_.commit(1);
    out_.work(1);
  }

  const Halves<Key>& halves_;
  const JoinGoal& goal_;
  /// The greatest sum of the halves, without the offset for the goal's length.
  Sum greatest_;
  Emitter& out_;
  const Narrowing* narrowing_;
  PollTimer timer_;
  std::size_t size_ = 0;
  TableArray<Key> keys_;
  TableArray<Pair> pairs_;
  TableArray<std::uint32_t> chain_;
  TableArray<std::uint32_t> heads_;
  TableArray<Word> filter_;
  int hash_shift_;
  /// The greatest wanted sum is `lowered_` below `greatest_`, and `spread_` above the least one.
  Key lowered_ = 0;
  Key spread_ = 0;
  int coarseness_ = 0;
  std::size_t vain_steps_ = 0;
  /// Empty unless it was needed: the slab's entries by their sums.
  std::vector<std::uint32_t> sorted_;
  /// The last stretch that was found to hold none of those sums.
  Interval<Key> gap_;
};

}  // namespace sumforge::kernels
