// Cuts a range of ranks in the stream order into pieces for the product kernel.
//
// The range is a sequence of whole nodes of the stream's walk, between the paths to its first
// subset and to the one after its last. A node is cut further only where it is very large.
#pragma once

#include <memory>
#include <optional>

#include "kernels/consecutive/product/outline.hpp"
#include "kernels/consecutive/product/splits.hpp"
#include "kernels/consecutive/stream/path.hpp"
#include "kernels/consecutive/stream/stream.hpp"

namespace sumforge::kernels {

/// The subsets of a node, or of some of its splits, each with the items of `chosen`.
struct Piece {
  Node node;
  Mask chosen;
  /// Null where the node is simply to be walked.
  std::shared_ptr<const HighItems> high;
  std::optional<Splits> splits;
  std::int64_t split_count = 0;
};

/// The outline of a node that is quicker to write as products than by a walk.
std::optional<Outline> outline_if_worth_splitting(const GroundSet& ground, const Node& node);

/// Whether the end of the range is found from counts, at once and in a small part of the time that
/// writing takes. Otherwise Pieces first has to walk there.
bool end_is_quick_to_find(const Problem& problem, const Ranks& ranks, const Supervisor& supervisor);

class Pieces {
 public:
  Pieces(const Problem& problem, const GroundSet& ground, const Ranks& ranks,
         std::size_t memo_bytes, Supervisor& supervisor);

  /// Of about `grain` subsets, where a node can be divided. Nothing at the end.
  std::optional<Piece> next(std::uint64_t grain);

 private:
  bool holds_the_end() const;
  /// Makes `rest_` the next node that is taken whole.
  bool next_node();
  /// False if it is too large.
  bool take_whole(const Node& node);
  std::shared_ptr<const HighItems> high_items_for(const Outline& outline);

  const Problem& problem_;
  const GroundSet& ground_;
  Supervisor& supervisor_;
  Path path_;
  bool done_ = false;
  /// The first subset that is not wanted.
  std::optional<Place> end_;

  std::shared_ptr<const HighItems> high_;
  /// What is left of the current node.
  std::optional<Piece> rest_;
  double subsets_per_split_ = 0;
};

}  // namespace sumforge::kernels
