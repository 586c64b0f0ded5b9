#include "kernels/stream/ground.hpp"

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
      consecutive_(problem.consecutive()),
      leaves_few_out_(by_length_ &&
                      (problem.size() - lengths_.lo) * items_per_left_out < problem.size()) {
  for (const Item& item : problem.items) {
    const auto weight = static_cast<std::uint32_t>(item.weight);
    at_most_.resize(weight, size());
    weight_.push_back(weight);
    at_most_.push_back(size());
    prefix_.push_back(prefix_.back() + weight);
    kernels::flip(free_, item.bit);
    step_ = std::gcd(step_, weight - (by_length_ ? weight_.front() : 0));
  }
  if (consecutive_ || problem.hopeless()) return;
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
    if (root.length < end && prefix_[root.length] <= root.sum) return true;
  }
  return false;
}

Node GroundSet::class_of(MaskView subset) const {
  Node root{0, 0, size()};
  for_each_bit(subset, [&](std::size_t bit) {
    if (!holds(free_, bit)) return;
    root.sum += static_cast<std::uint32_t>(bit + 1);
    root.length += by_length_ ? 1 : 0;
  });
  return root;
}

Span GroundSet::tops(const Node& node) const {
  if (node.leaf()) return {};
  // The largest item must leave enough for the lightest others, and need no more than the heaviest.
  const std::uint32_t others = by_length_ ? node.length - 1 : 0;
  const std::uint32_t last = at_most(std::int64_t{node.sum} - prefix_[others]);
  if (consecutive_ && by_length_) {
    return {(node.sum + prefix_[others] - 1) / node.length, last};
  }
  if (reach_) return {reach_->items_for(node.sum, node.length) - 1U, last};
  if (step_ > 1 && (node.sum - std::int64_t{node.length} * weight_.front()) % step_ != 0) return {};
  const auto reaches = [&](std::uint32_t top) {
    return heaviest(top + 1, node.length) >= node.sum;
  };
  return {first_where(others, last, reaches), last};
}

std::uint32_t GroundSet::forced(const Node& node) const {
  // Leaving an item out of the heaviest choice must cost no more than that choice has to spare.
  const std::int64_t spare = std::int64_t{heaviest(node.items, node.length)} - node.sum;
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
