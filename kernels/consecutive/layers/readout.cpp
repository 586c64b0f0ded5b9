#include "kernels/consecutive/layers/readout.hpp"

#include "kernels/poll_timer.hpp"

namespace sumforge::kernels {
namespace {

// The cells of the final layer that the problem asks for, in listing order.
class Classes {
 public:
  Classes(const Problem& problem, const Totals& totals, Generator generator)
      : problem_(problem),
        totals_(totals),
        sum_first_(generator == Generator::sdg),
        outer_(sum_first_ ? problem.sums : Sums{problem.lengths.lo, problem.lengths.hi}) {
    if (problem.hopeless()) outer_ = {};
  }

  std::optional<Cell> next() {
    while (inner_.empty()) {
      if (outer_.empty()) return std::nullopt;
      key_ = static_cast<std::int64_t>(outer_.lo++);
      inner_ = sum_first_ ? lengths_of(key_) : problem_.sums & totals_.reach(key_);
    }
    const auto other = static_cast<std::int64_t>(inner_.lo++);
    return sum_first_ ? Cell{key_, other} : Cell{other, key_};
  }

 private:
  Sums lengths_of(Sum sum) const {
    if (!problem_.by_length) return {0, 0};
    const auto [lo, hi] = problem_.lengths;
    return {first_where(lo, hi + 1, [&](Length l) { return totals_.reach(l).hi >= sum; }),
            first_where(lo, hi + 1, [&](Length l) { return totals_.reach(l).lo > sum; }) - 1};
  }

  const Problem& problem_;
  const Totals& totals_;
  bool sum_first_;
  Sums outer_;
  Sums inner_;
  std::int64_t key_ = 0;
};

class Readout final : public Kernel {
 public:
  Readout(const Problem& problem, const Ranks& ranks, Generator generator, Layer layer,
          std::shared_ptr<const StoredLayer> stored, const Simd& simd, Supervisor& supervisor)
      : problem_(problem),
        totals_(problem.items),
        classes_(problem, totals_, generator),
        layer_(std::move(layer)),
        stored_(std::move(stored)),
        simd_(simd),
        supervisor_(supervisor),
        chosen_(problem.base),
        left_(ranks.count) {
    PollTimer timer(supervisor);
    for (std::uint64_t skip = ranks.first.get_ui(); skip > 0 && advance();
         timer.add(steps_per_stretch)) {
      const std::uint64_t count = std::min(skip, rest_.size);
      rest_ = rest_.part(count, rest_.size - count);
      skip -= count;
    }
  }

  NextJob next_job(std::uint64_t grain) override {
    // A job of many small cells ends here, so that no thread cuts for long while others have none.
    constexpr std::size_t most_pattern_words = 1024;
    std::vector<Stretch> stretches;
    Mask patterns;
    grain = std::min(grain, left_);
    while (grain > 0 && patterns.size() < most_pattern_words && (rest_.size > 0 || advance())) {
      const std::uint64_t count = std::min(grain, rest_.size);
      stretches.push_back(rest_.part(0, count));
      patterns.insert(patterns.end(), chosen_.begin(), chosen_.end());
      for (std::size_t i = 0; rest_.mirrored && i < layer_.everything().size(); ++i) {
        patterns[patterns.size() - chosen_.size() + i] ^= layer_.everything()[i];
      }
      rest_ = rest_.part(count, rest_.size - count);
      grain -= count;
      left_ -= count;
    }
    if (stretches.empty()) return NoJob::all_given;
    return Job{[this, stretches = std::move(stretches), patterns = std::move(patterns)](
                   unsigned /*worker*/, Emitter& out) {
      for (std::size_t i = 0; i < stretches.size(); ++i) {
        write(stretches[i], &patterns[i * problem_.words()], out);
      }
    }};
  }

  double bytes() const override {
    return static_cast<double>(layer_.bytes() + layer_.shape_bytes());
  }

 private:
  static constexpr std::size_t steps_per_stretch = 64;

  // What is still wanted once some late items are chosen, and which may be the next lower one.
  struct Choice {
    Cell wanted;
    Length next;
    Length end;
    std::optional<std::uint32_t> taken;
  };

  // Moves to the next choice of late items whose cell is not empty.
  bool advance() {
    for (std::uint16_t steps = 1; rest_.size == 0; ++steps) {
      if (steps == 0) supervisor_.poll();
      if (choices_.empty()) {
        const std::optional<Cell> cell = classes_.next();
        if (!cell) return false;
        enter(*cell, problem_.size());
        continue;
      }
      Choice& choice = choices_.back();
      if (choice.taken) flip(chosen_, *choice.taken);
      if (choice.next >= choice.end) {
        choices_.pop_back();
        continue;
      }
      const Length index = choice.next++;
      const Item& item = problem_.items[static_cast<std::size_t>(index)];
      choice.taken = item.bit;
      flip(chosen_, item.bit);
      enter(layer_.without(choice.wanted, item), index);
    }
    return true;
  }

  // The subsets in `wanted` of the first `items` items: the stored ones, then by largest item.
  void enter(Cell wanted, Length items) {
    rest_ = layer_.find(wanted);
    if (wanted.sum == 0) return;
    const Lengths others = layer_.by_length() ? Lengths{wanted.length - 1, wanted.length - 1}
                                              : Lengths{0, problem_.size()};
    const auto sums = [&](Length top) {
      return totals_.reach(others, 0, top) + problem_.items[static_cast<std::size_t>(top)].weight;
    };
    const Length lowest = std::max(layer_.items(), others.lo);
    if (others.lo < 0 || lowest >= items) return;
    choices_.push_back(
        {wanted, first_where(lowest, items, [&](Length top) { return sums(top).hi >= wanted.sum; }),
         first_where(lowest, items, [&](Length top) { return sums(top).lo > wanted.sum; })});
  }

  void write(Stretch stretch, const Word* pattern, Emitter& out) const {
    while (stretch.size > 0) {
      const Stretch part =
          stretch.part(0, std::min<std::uint64_t>(out.room(), stored_->contiguous(stretch)));
      simd_.step({reinterpret_cast<std::byte*>(out.next()), problem_.words() * sizeof(Word),
                  stored_->address(part.first), stored_->width, part.size, part.mirrored, pattern});
      stretch = stretch.part(part.size, stretch.size - part.size);
      out.commit(part.size);
      out.explore(part.size);
    }
  }

  const Problem& problem_;
  Totals totals_;
  Classes classes_;
  Layer layer_;
  std::shared_ptr<const StoredLayer> stored_;
  Simd simd_;
  Supervisor& supervisor_;

  std::vector<Choice> choices_;
  Mask chosen_;
  Stretch rest_;  // of the current cell
  std::uint64_t left_;
};

}  // namespace

std::unique_ptr<Kernel> make_readout(const Problem& problem, const Ranks& ranks,
                                     Generator generator, Layer layer,
                                     std::shared_ptr<const StoredLayer> stored, const Simd& simd,
                                     Supervisor& supervisor) {
  return std::make_unique<Readout>(problem, ranks, generator, std::move(layer), std::move(stored),
                                   simd, supervisor);
}

}  // namespace sumforge::kernels
