// A position in the depth-first walk of a listing.
//
// The children of a node are its choices of a largest item, lowest first, which is mask order. With
// repeats, each item is a child for every number of its uses, fewest first.
// Items that all of a node's subsets share are taken in one step, so the walk has fewer nodes than
// a small multiple of its leaves.
#pragma once

#include <vector>

#include "kernels/consecutive/stream/ground.hpp"

namespace sumforge::kernels {

/// A place in a listing: the first subset of a class whose largest items are those chosen.
struct Place {
  Node root;
  Mask chosen;
};

class Path {
 public:
  /// At the root of the first class.
  explicit Path(const GroundSet& ground) : ground_(ground), mask_(ground.base()) {
    done_ = !ground.find_class(root_);
    node_ = root_;
  }

  bool done() const { return done_; }
  const Node& node() const { return node_; }
  const Node& root() const { return root_; }
  /// The items chosen on the way to node().
  const Mask& mask() const { return mask_; }
  Place place() const { return {root_, mask_}; }
  std::size_t depth() const { return frames_.size(); }

  /// Goes to a node whose higher items are those of `mask`. The walk will end with that node.
  void confine_to(const Node& node, MaskView mask) {
    frames_.clear();
    mask_.assign(mask.begin(), mask.end());
    node_ = root_ = node;
    done_ = false;
    confined_ = true;
  }

  /// Has next() visit these children of node() before its siblings.
  void open(Span tops) {
    const bool alone = tops.size() == 1 && !ground_.repeats();
    const std::uint32_t shared = alone ? ground_.forced({node_.sum, node_.length, tops.last}) : 0;
    // Filled in place: copying in a frame whose fields were only just stored stalls the processor.
    Frame& frame = frames_.emplace_back();
    frame.node = node_;
    frame.tops = tops;
    frame.stride = std::max(shared, 1U);
  }

  void next() {
    for (; !frames_.empty(); frames_.pop_back()) {
      if (ground_.repeats() ? next_use(frames_.back()) : next_child(frames_.back())) return;
    }
    ++(ground_.by_length() ? root_.length : root_.sum);
    done_ = confined_ || !ground_.find_class(root_);
    node_ = root_;
  }

  /// Goes down until the place's items are all chosen, or until `arrived(top)` holds for the
  /// largest of them that node() has yet to choose.
  template <class Arrived>
  void seek(const Place& place, Arrived arrived) {
    frames_.clear();
    mask_ = ground_.base();
    node_ = root_ = place.root;
    done_ = confined_ = false;
    while (!node_.leaf()) {
      const Span tops = ground_.tops(node_).below(node_.items);
      std::uint32_t end = tops.last;
      while (end > tops.first && ground_.uses_in(place.chosen, end - 1) == 0) --end;
      const std::uint32_t top = end - 1;
      if (end <= tops.first || arrived(top)) return;
      open({top, tops.last});
      if (ground_.repeats()) {
        ++frames_.back().tops.first;
        frames_.back().uses = {ground_.uses_in(place.chosen, top), ground_.uses(node_, top).last};
      }
      next();
    }
  }

 private:
  struct Frame {
    Node node;
    Span tops;                 // children not yet visited
    Span taken;                // the items of the child being visited
    std::uint32_t stride = 1;  // how many items a child takes
    // With repeats, of the item before `tops`:
    Span uses;               // the children not yet visited
    std::uint32_t used = 0;  // the one being visited
  };

  // These go to a frame's next child, or return false if it has none.

  bool next_child(Frame& frame) {
    ground_.flip(mask_, frame.taken);
    if (frame.tops.empty()) return false;
    const std::uint32_t end = ++frame.tops.first;
    frame.taken = {end - frame.stride, end};
    ground_.flip(mask_, frame.taken);
    node_ = ground_.after(frame.node, frame.taken);
    return true;
  }

  bool next_use(Frame& frame) {
    std::uint32_t top = frame.tops.first - 1;
    if (frame.used > 0) flip_field(mask_, ground_.bit(top), ground_.pattern(top, frame.used));
    while (frame.uses.empty()) {
      if (frame.tops.empty()) return false;
      top = frame.tops.first++;
      frame.uses = ground_.uses(frame.node, top);
    }
    frame.used = frame.uses.first++;
    flip_field(mask_, ground_.bit(top), ground_.pattern(top, frame.used));
    node_ = ground_.after(frame.node, top, frame.used);
    return true;
  }

  const GroundSet& ground_;
  std::vector<Frame> frames_;
  Mask mask_;
  Node root_;
  Node node_;
  bool done_;
  bool confined_ = false;
};

}  // namespace sumforge::kernels
