// The ground set of the stream kernel, and the arithmetic that tells which branches hold subsets.
//
// Its items are elements of {1..n}. Without gaps among them every sum between the extremes is
// reached, so the bounds below are exact and no branch is a dead end. With gaps, a table of the
// sums that can be reached does the same where it is cheap, and otherwise the items' common step
// helps.
//
// With repeats, the same bounds hold for each number of uses of the largest item. The short cuts
// for forced items, pairs and items left out are not taken then.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/problem.hpp"
#include "kernels/reach.hpp"

namespace sumforge::kernels {

/// The subsets of the lowest `items` items that have this sum and length. The length stays zero
/// where the listing is not by length.
struct Node {
  std::uint32_t sum = 0;
  std::uint32_t length = 0;
  std::uint32_t items = 0;

  /// Only the empty set is left.
  bool leaf() const { return sum == 0; }
  bool operator==(const Node&) const = default;
};

/// The items with index in [first, last).
struct Span {
  std::uint32_t first = 0;
  std::uint32_t last = 0;

  bool empty() const { return last <= first; }
  std::uint32_t size() const { return empty() ? 0 : last - first; }
  Span below(std::uint32_t end) const { return {first, std::min(last, end)}; }
};

/// The subsets of a node that has two items left to take, or two to leave out. From one to the
/// next, the higher of the two moves by `step` and the lower the other way.
struct Pairs {
  std::uint32_t count = 0;
  std::int64_t higher_bit = 0;
  std::int64_t lower_bit = 0;
  /// -1 if they are left out.
  std::int64_t step = 1;
};

class GroundSet {
 public:
  /// The problem's sums are below `sum_limit`.
  GroundSet(const Problem& problem, Supervisor& supervisor);
  static constexpr Sum sum_limit = UINT32_MAX;

  const Mask& base() const { return base_; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(weight_.size()); }
  bool by_length() const { return by_length_; }
  bool consecutive() const { return consecutive_; }
  bool repeats() const { return repeats_.has_value(); }
  std::uint32_t weight(std::uint32_t item) const { return weight_[item]; }
  /// The lowest and the highest bit of its field. Both ascend with the items.
  std::uint32_t bit(std::uint32_t item) const { return bit_[item]; }
  std::uint32_t last_bit(std::uint32_t item) const {
    return bit_[item] +
           (repeats_ ? std::bit_width(repeats_->items[item].held + repeats_->items[item].copies) - 1
                     : 0);
  }
  /// How many items are at most `weight`.
  std::uint32_t at_most(std::int64_t weight) const;

  /// The extreme sums of `length` among the lowest `items`, which are at least as many.
  Interval<std::int64_t> extremes(std::uint32_t items, std::uint32_t length) const {
    return {lightest(length), heaviest(items, length)};
  }

  /// The root of the first class at or after (sum, length) in listing order, if there is one.
  bool find_class(Node& root) const;
  /// The root of the class that holds `subset`.
  Node class_of(MaskView subset) const;

  /// The items that can be the largest of a subset with the node's sum and length, whatever its
  /// `items`.
  Span tops(const Node& node) const;

  /// How often `top`, one of the node's tops, can be used if it is the largest item.
  Span uses(const Node& node, std::uint32_t top) const;
  std::uint32_t uses_in(MaskView subset, std::uint32_t item) const {
    if (repeats_) return repeats_->items[item].uses_in(subset);
    return holds(subset, bit(item)) ? 1 : 0;
  }

  /// How many of the node's highest items are in every one of its subsets.
  std::uint32_t forced(const Node& node) const;

  /// None unless the node is of that kind and there are no gaps.
  Pairs pairs(const Node& node) const {
    if (!consecutive_ || !by_length_ || (node.length != 2 && node.items != node.length + 2))
      return {};
    const bool taken = node.length == 2;
    const std::int64_t sum = taken ? node.sum : prefix_[node.items] - node.sum;
    const Interval<std::int64_t> higher{sum / 2 + 1, std::min<std::int64_t>(node.items, sum - 1)};
    const std::int64_t first = taken ? higher.lo : higher.hi;
    return {static_cast<std::uint32_t>(higher.size()), first - 1, sum - first - 1, taken ? 1 : -1};
  }

  /// Where the lengths leave out only a few of the items: the node of what this one's subsets leave
  /// out. Those come in the opposite order.
  std::optional<Node> few_left_out(const Node& node) const {
    // Between gaps a node can be a dead end, with a sum that its items do not have.
    if (!leaves_few_out_ || node.items < node.length ||
        !extremes(node.items, node.length).contains(node.sum))
      return std::nullopt;
    const Node left_out{prefix_[node.items] - node.sum, node.items - node.length, node.items};
    return left_out.length < node.length && left_out.sum < node.sum ? std::optional(left_out)
                                                                    : std::nullopt;
  }

  /// What is left of a node once `top` is its largest item, and is used so often.
  Node after(const Node& node, std::uint32_t top, std::uint32_t uses) const {
    return {node.sum - uses * weight_[top], node.length - (by_length_ ? uses : 0), top};
  }

  /// What so many uses of an item flip in its field.
  Word pattern(std::uint32_t item, std::uint32_t uses) const {
    return repeats_ ? repeats_->items[item].pattern(uses) : 1;
  }

  /// Without repeats: what is left of a node once the items `taken` are its largest.
  Node after(const Node& node, Span taken) const {
    return {node.sum - (prefix_[taken.last] - prefix_[taken.first]),
            node.length - (by_length_ ? taken.last - taken.first : 0), taken.first};
  }

  void flip(std::span<Word> mask, Span items) const {
    if (items.last - items.first == 1) {
      kernels::flip(mask, bit(items.first));
    } else if (!items.empty()) {
      flip_many(mask, items);
    }
  }

 private:
  void flip_many(std::span<Word> mask, Span items) const;
  std::int64_t lightest(std::uint32_t length) const {
    return repeats_ ? static_cast<std::int64_t>(repeats_->totals.lightest(length))
                    : prefix_[length];
  }
  /// The largest sum of `length` among the lowest `items`.
  std::int64_t heaviest(std::uint32_t items, std::uint32_t length) const {
    if (!repeats_) return prefix_[items] - (by_length_ ? prefix_[items - length] : 0);
    const Totals& totals = repeats_->totals;
    return static_cast<std::int64_t>(by_length_ ? totals.heaviest(items, length)
                                                : totals.below(items));
  }

  struct Repeats {
    std::vector<Item> items;
    Totals totals;
  };

  std::vector<std::uint32_t> weight_;
  std::vector<std::uint32_t> bit_;
  /// The sums of the lowest items, unless there are repeats.
  std::vector<std::uint32_t> prefix_{0};
  std::optional<Repeats> repeats_;
  std::vector<std::uint32_t> at_most_{0};
  Mask base_;
  Mask free_;
  Sums sums_;
  Lengths lengths_;
  bool by_length_;
  bool consecutive_;
  bool leaves_few_out_;
  std::optional<Reach> reach_;
  std::uint32_t step_ = 0;  // divides every weight, or by length every difference of two
};

}  // namespace sumforge::kernels
