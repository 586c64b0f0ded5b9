// Writes a listing from any subset on: the high items by a Path, the low ones from Tails or,
// where two are left to choose among many, as Pairs. Where a node takes nearly all its items, the
// tails are of those that it leaves out, and are read backwards.
#pragma once

#include "kernels/consecutive/stream/path.hpp"
#include "kernels/consecutive/stream/tails.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

class Walk {
 public:
  Walk(const GroundSet& ground, const Simd& simd, std::size_t cache_bytes, Supervisor& supervisor);

  /// Makes the subset at that place the next to be written.
  void seek(const Place& place);

  /// Makes the listing that of one node's subsets, each with the items of `mask`.
  void confine_to(const Node& node, MaskView mask);

  /// Writes the next subsets, at most `room`; fewer only at the end of the listing.
  std::size_t fill(Word* out, std::size_t room);

 private:
  Pairs wide_pairs() const;
  std::optional<Node> wide_left_out() const;
  void enter(bool may_use_runs = true);
  void enter_by_left_out(const Node& left_out);
  void write(Word* out, std::size_t first, std::size_t count) const;
  void write_pairs(Word* out, std::size_t first, std::size_t count) const;

  const GroundSet& ground_;
  Supervisor& supervisor_;
  Path path_;
  Tails tails_;
  std::array<Expand, 3> expand_;  // by the tail's width
  ExpandRuns expand_runs_;
  void (*step_)(const Transfer&);
  // The current node's own subsets, of which those from `written_` to `size_` are still to come.
  const Half* tail_ = nullptr;
  std::size_t tail_width_ = 1;
  /// If this is not null, they are a list of runs, and this run has the next of them.
  const TailRun* run_ = nullptr;
  /// Whether the tail is of what is left out of `all_taken_`.
  bool backwards_ = false;
  Mask all_taken_;
  Pairs pairs_;
  std::size_t written_ = 0;
  std::size_t size_ = 0;
  std::uint16_t nodes_ = 0;
};

}  // namespace sumforge::kernels
