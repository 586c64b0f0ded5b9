#include "kernels/lists/tree/point_table.hpp"

#include <cmath>
#include <numeric>

#include "kernels/lists/tables/stable_sum_sort.hpp"

namespace sumforge::kernels {
namespace {

// Sums are shifted down into this many values, which keeps them within what PointTree takes.
constexpr std::size_t coordinate_values = 1 << 29;
constexpr std::uint32_t entries_between_polls = 1 << 16;
constexpr double least_entries_per_part = 1 << 14;
// A seed fixes a tuple's heaviest members, or which of a floor's heaviest items a subset has. That
// makes some hundreds or thousands of seeds.
constexpr Length most_seed_members = 2;
constexpr Length divided_items = 9;
constexpr Length undivided_items = 10;
// In the units of a job's work, which are lookups in a sorted table.
constexpr double lookup_work = 8;

std::vector<Sum> rows_of(const Problem& problem) {
  std::vector<Sum> weights;
  for (const Item& item : problem.items) {
    weights.push_back(item.weight);
    for (const Column& column : problem.also) weights.push_back(column.weight_of(item));
  }
  return weights;
}

}  // namespace

PointTable::PointTable(const Tree& tree, LightParts parts)
    : tree_(tree),
      reduced_(tree.reduced()),
      parts_(parts),
      most_(parts.length == 0 ? reduced_.sums.hi : greatest_light_sum(reduced_, parts.length)),
      weights_(rows_of(reduced_)),
      axes_(choose_axes()),
      index_(box_widths()) {}

// The columns whose ranges are narrowest. A packed sum would only repeat its digits.
std::vector<PointTable::Axis> PointTable::choose_axes() const {
  std::vector<std::pair<double, Axis>> axes;
  const bool is_packed = std::ranges::any_of(reduced_.also, &Column::is_packed);
  for (std::size_t i = is_packed ? 1 : 0; i < columns(); ++i) {
    const ItemColumn column =
        i == 0 ? own_column(reduced_) : item_column(reduced_, reduced_.also[i - 1]);
    Sums reach{0, 0};
    for (const Sum weight : column.weights) (weight < 0 ? reach.lo : reach.hi) += weight;
    axes.emplace_back(column.share_of_reach(),
                      Axis{i, reach, shift_into(reach.hi - reach.lo, coordinate_values)});
  }
  std::ranges::stable_sort(axes, {}, [](const auto& axis) { return axis.first; });
  std::vector<Axis> narrowest(std::min(axes.size(), most_dimensions - 1));
  for (std::size_t i = 0; i < narrowest.size(); ++i) narrowest[i] = axes[i].second;
  return narrowest;
}

std::array<double, most_dimensions> PointTable::box_widths() const {
  std::array<double, most_dimensions> widths{};
  widths.fill(HUGE_VAL);
  if (reduced_.by_length)
    widths[0] = parts_.length > 0 ? static_cast<double>(reduced_.size()) / 2 : 1;
  for (std::size_t d = 1; const auto& [column, reach, shift] : axes_) {
    const Sums sums =
        column == 0 ? reduced_.sums : item_column(reduced_, reduced_.also[column - 1]).sums;
    widths[d++] = static_cast<double>(sums.size() >> shift) + 1;
  }
  return widths;
}

BuildSteps PointTable::build_steps(Supervisor& supervisor) {
  const std::size_t parts = parts_for(parts_.entries, least_entries_per_part);
  first_entries_.resize(parts + 1);
  const auto source = [this, &supervisor](std::size_t part,
                                          const std::function<void(const Point&)>& sink) {
    const std::uint32_t entries = visit_part(part, sink, supervisor);
    if (!has_places_) first_entries_[part + 1] = entries;
  };
  BuildSteps steps = index_.build_steps(source, parts, parts_.entries, supervisor);
  const auto place_entries = [this](std::size_t) {
    first_entries_[0] = static_cast<std::uint32_t>(seeds_.size());
    std::partial_sum(first_entries_.begin(), first_entries_.end(), first_entries_.begin());
    has_places_ = true;
  };
  const auto begin = [this, &supervisor](std::size_t) {
    entries_ = {static_cast<std::size_t>(parts_.entries), supervisor};
    find_seeds();
  };
  // The index's first step has counted each part's entries on its way.
  steps.insert(steps.begin() + 1, {1, place_entries});
  steps.insert(steps.begin(), {1, begin});
  return steps;
}

template <class Visitor>
void PointTable::tabulate(const Prefix& subset, std::vector<Sum>& sums, Visitor& visitor) const {
  const auto [entry, size, next, heaviest] = subset;
  const std::size_t own = sums.size() - columns();
  const bool is_tuple = parts_.length > 0;
  std::optional<Point> point;
  if (!is_tuple || size == parts_.length) {
    point = {{static_cast<std::int32_t>(is_tuple ? heaviest : size)}, entry};
    for (std::size_t d = 1; const auto& [column, reach, shift] : axes_)
      point->at[d++] = static_cast<std::int32_t>((sums[own + column] - reach.lo) >> shift);
  }
  if (!visitor.enter(subset, std::span(sums).subspan(own), point) ||
      size == (is_tuple             ? parts_.length
               : reduced_.by_length ? reduced_.length()
                                    : next + size))
    return;
  sums.resize(sums.size() + columns());
  for (Length item = 0; item < next && sums[own] + row(item)[0] <= most_; ++item) {
    // Only a tuple's heaviest member may be tied to an item outside it.
    if (tree_.item(item).tied && item + 1 != next && !(is_tuple && size == 0)) continue;
    for (std::size_t i = 0; i < columns(); ++i)
      sums[own + columns() + i] = sums[own + i] + row(item)[i];
    const std::uint32_t longer = visitor.add({entry, static_cast<std::uint32_t>(item)});
    tabulate({longer, size + 1, item, size == 0 ? item : heaviest}, sums, visitor);
  }
  sums.resize(sums.size() - columns());
}

void PointTable::find_seeds() {
  struct Finder {
    bool enter(const Prefix& subset, std::span<const Sum> sums,
               const std::optional<Point>& /*point*/) const {
      const LightParts& parts = table.parts_;
      const bool is_divided =
          parts.length > 0 ? subset.size < std::min(parts.length / 2, most_seed_members)
                           : subset.next > std::max(parts.floor - divided_items, undivided_items);
      table.seeds_.push_back({subset, {sums.begin(), sums.end()}, is_divided});
      return is_divided;
    }
    std::uint32_t add(Entry entry) const {
      table.entries_[table.seeds_.size()] = entry;
      return static_cast<std::uint32_t>(table.seeds_.size());
    }
    PointTable& table;
  } finder{*this};
  std::vector<Sum> sums(columns());
  tabulate({0, 0, parts_.length > 0 ? reduced_.size() : parts_.floor, 0}, sums, finder);
}

std::uint32_t PointTable::visit_part(std::size_t part,
                                     const std::function<void(const Point&)>& sink,
                                     Supervisor& supervisor) {
  struct Writer {
    bool enter(const Prefix& /*subset*/, std::span<const Sum> /*sums*/,
               const std::optional<Point>& point) const {
      if (point) sink(*point);
      return !is_alone;
    }
    std::uint32_t add(Entry entry) {
      if (next % entries_between_polls == 0) supervisor.poll();
      if (entries != nullptr) entries[next] = entry;
      return next++;
    }
    const std::function<void(const Point&)>& sink;
    Supervisor& supervisor;
    Entry* entries;
    std::uint32_t next;
    bool is_alone = false;
  } writer{sink, supervisor, has_places_ ? entries_.data() : nullptr,
           has_places_ ? first_entries_[part] : 0};
  for (std::size_t i = part; i < seeds_.size(); i += first_entries_.size() - 1) {
    std::vector<Sum> sums = seeds_[i].sums;
    writer.is_alone = seeds_[i].is_alone;
    tabulate(seeds_[i].subset, sums, writer);
  }
  return writer.next;
}

// With tuples, the walk's last level is a loop in finish(), since it has nearly all the nodes.
bool PointTable::ends(const Branch& branch) const {
  return parts_.length > 0 ? branch.length <= parts_.length + 1 : branch.items <= parts_.floor;
}

void PointTable::finish(const Branch& branch, MaskView chosen, Emitter& out) const {
  if (parts_.length > 0 && !ends(branch)) return;
  std::vector<Sums> lacking{branch.sums};
  lacking.reserve(2 * columns());
  for (const Column& column : reduced_.also) lacking.push_back(column.sums - column.sum_of(chosen));
  if (parts_.length == 0) {
    const Length length = std::min(branch.length, parts_.floor + 1);
    return complete(lacking, {length, reduced_.by_length ? length : parts_.floor}, chosen, out);
  }

  lacking.resize(2 * columns());
  const std::span rest = std::span(lacking).last(columns());
  Mask longer(chosen.begin(), chosen.end());
  const Lengths tops = tree_.tops(branch);
  for (Length top = tops.hi; (top = tree_.untied(branch, top)) >= tops.lo; --top) {
    for (std::size_t i = 0; i < columns(); ++i) rest[i] = lacking[i] - row(top)[i];
    flip(longer, tree_.item(top));
    complete(rest, {0, top - 1}, longer, out);
    flip(longer, tree_.item(top));
  }
}

void PointTable::complete(std::span<const Sums> lacking, Lengths keys, MaskView chosen,
                          Emitter& out) const {
  out.work(1);
  Box box{{static_cast<std::int32_t>(keys.lo)}, {static_cast<std::int32_t>(keys.hi)}};
  for (std::size_t d = 1; const auto& [column, reach, shift] : axes_) {
    const Sums sums = (lacking[column] & reach) - reach.lo;
    if (sums.empty()) return;
    box.lo[d] = static_cast<std::int32_t>(sums.lo >> shift);
    box.hi[d++] = static_cast<std::int32_t>(sums.hi >> shift);
  }
  out.explore(index_.find(box, [&](const Point& point) {
    const bool follows =
        parts_.length == 0 || point.at[0] == keys.hi || !tree_.item(point.at[0]).tied;
    if (!follows || !has_sums(point.entry, lacking)) return;
    const std::span subset(out.next(), chosen.size());
    std::ranges::copy(chosen, subset.begin());
    for (std::uint32_t entry = point.entry; entry != 0; entry = entries_[entry].rest)
      flip(subset, tree_.item(entries_[entry].item));
    out.commit(1);
    out.work(1);
  }));
}

bool PointTable::has_sums(std::uint32_t entry, std::span<const Sums> sums) const {
  for (std::size_t column = 0; column < sums.size(); ++column) {
    Sum sum = 0;
    for (std::uint32_t i = entry; i != 0; i = entries_[i].rest)
      sum += row(entries_[i].item)[column];
    if (!sums[column].contains(sum)) return false;
  }
  return true;
}

double PointTable::work(const Branch& branch) const {
  return lookup_work * (parts_.length > 0
                            ? tree_.choices_among(0, branch.items, branch.length - parts_.length)
                            : std::exp2(tree_.size_bits(branch)));
}

}  // namespace sumforge::kernels
