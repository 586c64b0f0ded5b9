#include "kernels/consecutive/stream/ground.hpp"

#include <cassert>
#include <numeric>

namespace sumforge::kernels {
namespace {

// The table spares the walk its dead ends, but delays the first subset.
constexpr double most_reach_steps = 5e7;
constexpr double reach_share_of_memory = 0.25;

// Where fewer than one item in this many is left out, tails of those are shared among more nodes
// than tails of the items taken. With more, they seldom hold a whole node.
constexpr Length items_per_left_out = 8;

}  // namespace

GroundSet::GroundSet(const Problem& problem, Supervisor& supervisor)
    : base_(problem.base),
      free_(problem.words()),
      sums_(problem.hopeless() ? Sums{} : problem.sums),
      lengths_(problem.lengths),
      by_length_(problem.by_length),
      consecutive_(!problem.repeats && problem.consecutive()),
      leaves_few_out_(by_length_ && !problem.repeats &&
                      (problem.size() - lengths_.lo) * items_per_left_out < problem.size()) {
  assert(problem.hopeless() || problem.sums.hi < sum_limit);
  for (const Item& item : problem.items) {
    const auto weight = static_cast<std::uint32_t>(item.weight);
    at_most_.resize(weight, size());
    weight_.push_back(weight);
    bit_.push_back(item.bit);
    at_most_.push_back(size());
    if (!problem.repeats) prefix_.push_back(prefix_.back() + weight);
    kernels::flip(free_, item.bit);
    step_ = std::gcd(step_, weight - (by_length_ ? weight_.front() : 0));
  }
  if (problem.repeats) repeats_.emplace(Repeats{problem.items, Totals(problem.items)});
  const bool has_gaps = !weight_.empty() && weight_.back() != size();
  if (!has_gaps || problem.hopeless()) return;
  const Cost cost = Reach::cost(problem);
  if (cost.steps < most_reach_steps && cost.bytes < supervisor.memory() * reach_share_of_memory)
    build_now(reach_.emplace(problem).build_steps(supervisor));
}

std::uint32_t GroundSet::at_most(std::int64_t weight) const {
  if (weight < 0) return 0;
  return at_most_[std::min(static_cast<std::size_t>(weight), at_most_.size() - 1)];
}

bool GroundSet::find_class(Node& root) const {
  root.items = size();
  if (sums_.empty()) return false;
  if (root.sum < sums_.lo) root = {static_cast<std::uint32_t>(sums_.lo), 0, size()};
  for (; root.sum <= sums_.hi; ++root.sum, root.length = 0) {
    if (!by_length_) return true;
    const auto end = static_cast<std::uint32_t>(lengths_.hi + 1);
    root.length = first_where(std::max(root.length, static_cast<std::uint32_t>(lengths_.lo)), end,
                              [&](std::uint32_t l) { return heaviest(size(), l) >= root.sum; });
    if (root.length < end && lightest(root.length) <= root.sum) return true;
  }
  return false;
}

Node GroundSet::class_of(MaskView subset) const {
  Node root{0, 0, size()};
  for (std::uint32_t item = 0; item < size(); ++item) {
    const std::uint32_t uses = uses_in(subset, item);
    root.sum += uses * weight_[item];
    root.length += by_length_ ? uses : 0;
  }
  return root;
}

Span GroundSet::tops(const Node& node) const {
  if (node.leaf()) return {};
  // The largest item must leave enough for the lightest others, and need no more than the heaviest.
  const std::uint32_t others = by_length_ ? node.length - 1 : 0;
  const std::uint32_t last = at_most(node.sum - lightest(others));
  if (consecutive_ && by_length_) {
    return {(node.sum + prefix_[others] - 1) / node.length, last};
  }
  if (reach_) return {reach_->items_for(node.sum, node.length) - 1U, last};
  if (step_ > 1 && (node.sum - std::int64_t{node.length} * weight_.front()) % step_ != 0) return {};
  const auto reaches = [&](std::uint32_t top) {
    return heaviest(top + 1, node.length) >= node.sum;
  };
  const std::uint32_t lowest =
      repeats_ ? static_cast<std::uint32_t>(repeats_->totals.items_with(others + 1) - 1) : others;
  return {first_where(lowest, last, reaches), last};
}

Span GroundSet::uses(const Node& node, std::uint32_t top) const {
  if (!repeats_) return {1, 2};
  const Lengths uses = repeats_->totals.uses_as_heaviest(
      repeats_->items[top], top, {node.sum, node.sum},
      by_length_ ? std::optional<Length>(node.length) : std::nullopt);
  return {static_cast<std::uint32_t>(uses.lo), static_cast<std::uint32_t>(uses.hi + 1)};
}

std::uint32_t GroundSet::forced(const Node& node) const {
  // Leaving an item out of the heaviest choice must cost no more than that choice has to spare.
  const std::int64_t spare = heaviest(node.items, node.length) - node.sum;
  if (spare < 0) return 0;
  std::uint32_t shared = node.length;
  if (!by_length_ || node.items > node.length) {
    const std::uint32_t replacement = by_length_ ? weight_[node.items - node.length - 1] : 0;
    shared = node.items - std::min(node.items, at_most(spare + replacement));
  }
  // Across a gap the shared items can overshoot the sum: a dead end, best found one step at a time.
  const std::uint32_t weight = prefix_[node.items] - prefix_[node.items - shared];
  const std::uint32_t rest = by_length_ ? prefix_[node.length - shared] : 0;
  const bool exact = !by_length_ || shared < node.length || weight == node.sum;
  return weight + rest <= node.sum && exact ? shared : 0;
}

void GroundSet::flip_many(std::span<Word> mask, Span items) const {
  const std::size_t lowest = bit(items.first);
  const std::size_t highest = bit(items.last - 1);
  const std::size_t first = lowest / word_bits;
  const std::size_t last = highest / word_bits;
  for (std::size_t i = first; i <= last; ++i) mask[i] ^= free_[i];
  mask[first] ^= free_[first] & (bit_in_word(lowest) - 1);
  mask[last] ^= free_[last] & ~(bit_in_word(highest) * 2 - 1);
}

}  // namespace sumforge::kernels
