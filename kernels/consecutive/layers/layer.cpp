#include "kernels/consecutive/layers/layer.hpp"

#include <algorithm>
#include <array>

namespace sumforge::kernels {

Layer::Layer(bool by_length) : by_length_(by_length), cells_{Cell{}}, starts_{0, 1} {}

Layer::Layer(const Layer& previous, const Problem& problem, const Totals& totals)
    : by_length_(previous.by_length_),
      items_(previous.items_ + 1),
      last_item_(problem.items[static_cast<std::size_t>(previous.items_)]),
      total_(static_cast<std::int64_t>(totals.lightest(items_))),
      everything_(previous.everything_) {
  const std::size_t bits = last_item_.bit + 1;
  everything_.resize(words_for(bits));
  flip(everything_, last_item_.bit);
  width_ = bits <= 16 ? 2 : bits <= 32 ? 4 : everything_.size() * sizeof(Word);

  // A cell's mirror with the item added is the mirror of the cell without it, so these are all.
  // One that was the lighter of its pair still is, since only its mirror has grown.
  cells_ = previous.cells_;
  for (const Cell old : previous.cells_)
    cells_.push_back(std::min(previous.mirror(old), mirror(previous.mirror(old))));
  const auto added = cells_.begin() + std::ssize(previous.cells_);
  std::sort(added, cells_.end());
  std::inplace_merge(cells_.begin(), added, cells_.end());
  cells_.erase(std::unique(cells_.begin(), cells_.end()), cells_.end());
  std::erase_if(cells_, [&](Cell cell) {
    return !can_reach(cell, problem, totals) && !can_reach(mirror(cell), problem, totals);
  });
  cells_.shrink_to_fit();
  starts_.reserve(cells_.size() + 1);
  for (const Cell cell : cells_) {
    starts_.push_back(masks() + previous.find(cell).size +
                      previous.find(without(cell, last_item_)).size);
  }
}

// The fewest later items that can make up the least sum must not overshoot the greatest.
bool Layer::can_reach(Cell cell, const Problem& problem, const Totals& totals) const {
  const Sums missing = problem.sums - cell.sum;
  Lengths more{0, problem.size() - items_};
  if (by_length_) more = more & (problem.lengths - cell.length);
  const auto reach = [&](Length count) {
    return totals.reach({count, count}, items_, problem.size());
  };
  const Length fewest = first_where(more.lo, more.hi + 1,
                                    [&](Length count) { return reach(count).hi >= missing.lo; });
  return more.contains(fewest) && reach(fewest).lo <= missing.hi;
}

std::size_t Layer::shape_bytes() const {
  return sizeof(Layer) + cells_.size() * (sizeof(Cell) + sizeof(Word)) + width_;
}

Stretch Layer::find(Cell cell) const {
  const Cell stored = std::min(cell, mirror(cell));
  const auto found = std::lower_bound(cells_.begin(), cells_.end(), stored);
  if (found == cells_.end() || *found != stored) return {};
  const auto start = starts_.begin() + (found - cells_.begin());
  return {start[0], start[1] - start[0], stored != cell};
}

void Layer::trace(const Layer& previous, std::uint64_t first, std::uint64_t last,
                  const Source& visit) const {
  auto start = std::upper_bound(starts_.begin(), starts_.end(), first) - 1;
  for (std::uint64_t at = *start; at < last; ++start) {
    const Cell cell = cells_[static_cast<std::size_t>(start - starts_.begin())];
    for (const bool adds_item : {false, true}) {
      const Stretch source = previous.find(adds_item ? without(cell, last_item_) : cell);
      const std::uint64_t from = std::max(at, first);
      const std::uint64_t to = std::min(at + source.size, last);
      if (from < to) visit(source.part(from - at, to - from), adds_item);
      at += source.size;
    }
  }
}

void Layer::fill(const Layer& previous, const StoredLayer& from, std::uint64_t first,
                 std::uint64_t last, const Allocate& allocate, const Simd& simd) const {
  // By whether the source is mirrored, then by whether the item is added.
  const Mask nothing(everything_.size());
  std::array<std::array<Mask, 2>, 2> patterns{{{nothing, nothing}, {everything_, everything_}}};
  flip(patterns[0][1], last_item_.bit);
  flip(patterns[1][0], last_item_.bit);

  trace(previous, first, last, [&](Stretch source, bool adds_item) {
    while (source.size > 0) {
      const Stretch run = source.part(0, from.contiguous(source));
      simd.step({allocate(run.size * width_), width_, from.address(run.first), from.width, run.size,
                 run.mirrored, patterns[run.mirrored][adds_item].data()});
      source = source.part(run.size, source.size - run.size);
    }
  });
}

std::vector<Layer> plan_layers(const Problem& problem, Generator generator, double bytes,
                               Supervisor& supervisor) {
  // More room for shapes stores more layers of a wide problem, but they are made on one thread.
  constexpr double shapes_share_of_memory = 0.125;
  constexpr double most_shape_bytes = 64e6;
  const double for_shapes = std::min(bytes * shapes_share_of_memory, most_shape_bytes);
  const Totals totals(problem.items);
  // A heavier item is in every subset or in none. Its layer would be a mere copy of the last.
  const Sum heaviest = std::min(problem.sums.hi, totals.all() - problem.sums.lo);
  std::vector<Layer> layers{Layer(generator == Generator::ldg || problem.by_length)};
  double shapes = 0;
  for (const Item& item : problem.items) {
    if (problem.hopeless() || item.weight > heaviest) break;
    supervisor.poll();
    Layer next(layers.back(), problem, totals);
    shapes += static_cast<double>(next.shape_bytes());
    if (shapes > for_shapes || static_cast<double>(next.bytes()) > bytes - shapes) break;
    layers.push_back(std::move(next));
  }
  return layers;
}

}  // namespace sumforge::kernels
