#include "kernels/consecutive/product/pieces.hpp"

#include <cmath>

#include "kernels/consecutive/stream/splitter.hpp"
#include "kernels/counting/bounds.hpp"
#include "kernels/counting/ranking.hpp"

namespace sumforge::kernels {
namespace {

// A subset has to take, and to leave out, this many items. With fewer, too many subsets have nearly
// all of them on one side, where the other list has a single mask and nothing is shared.
constexpr std::uint32_t least_split_length = 5;
// The lists of a smaller node are too short to repay listing them.
constexpr double least_split_subsets = 1 << 19;

// Larger nodes are cut, so that one job is at most a fraction of a second. A split is some
// hundredth of its node. Lower limits would make the lists shorter.
constexpr double most_split_words = 0x1p36;
constexpr double most_walked_words = 0x1p26;
// A piece that need be no smaller for the sake of other threads.
constexpr double most_piece_subsets = 1 << 24;

// Other high items mean new tails on every worker, so they are kept while each side has this share
// of the entropy.
constexpr double least_side_share = 0.42;

// Counting delays the first subset, so it may take a fraction of a second, and less than products
// save on the whole range.
constexpr double most_counting_steps = 3e8;
constexpr double counting_steps_per_word = 0.05;

// The lesser of the items that a subset takes and those that it leaves out.
std::uint32_t effective_length(const GroundSet& ground, const Node& node) {
  return ground.by_length() ? std::min(node.length, node.items - node.length) : node.items;
}

// For a node that is not split. The sum settles the last item once the others are chosen.
double most_subsets(const GroundSet& ground, const Node& node) {
  const std::uint32_t length = effective_length(ground, node);
  if (length >= least_split_length || !ground.by_length()) return least_split_subsets;
  return length == 0 ? 1 : std::exp2(binomial_bits(node.items, length - 1)) / length;
}

}  // namespace

std::optional<Outline> outline_if_worth_splitting(const GroundSet& ground, const Node& node) {
  if (node.leaf() || effective_length(ground, node) < least_split_length) return std::nullopt;
  Outline outline(ground, node, ground.by_length());
  if (outline.subsets() < least_split_subsets) return std::nullopt;
  return outline;
}

bool end_is_quick_to_find(const Problem& problem, const Ranks& ranks,
                          const Supervisor& supervisor) {
  const Cost cost = unrank_cost(problem);
  const double words = static_cast<double>(ranks.count) * static_cast<double>(problem.words());
  return cost.steps <= std::min(most_counting_steps, counting_steps_per_word * words) &&
         cost.bytes <= supervisor.memory() / 2;
}

Pieces::Pieces(const Problem& problem, const GroundSet& ground, const Ranks& ranks,
               std::size_t memo_bytes, Supervisor& supervisor)
    : problem_(problem), ground_(ground), supervisor_(supervisor), path_(ground) {
  Splitter splitter(ground, memo_bytes, supervisor);
  splitter.go_to(ranks.first, problem);
  done_ = splitter.done();
  if (done_) return;
  if (ranks.first > 0) path_.seek(splitter.place(), [](std::uint32_t /*top*/) { return false; });
  if (ranks.count == unlimited) return;
  if (!end_is_quick_to_find(problem, ranks, supervisor)) {
    splitter.advance(ranks.count);
    if (!splitter.done()) end_ = splitter.place();
  } else if (const auto end = unrank(problem, {ranks.first + ranks.count}, supervisor);
             !end.empty()) {
    end_ = {ground.class_of(end.front()), end.front()};
  }
}

// The nodes of a class differ in the items above their own.
bool Pieces::holds_the_end() const {
  if (!end_ || end_->root != path_.root()) return false;
  Mask difference = path_.mask();
  for (std::size_t i = 0; i < difference.size(); ++i) difference[i] ^= end_->chosen[i];
  const std::uint32_t items = path_.node().items;
  const std::size_t first_above = items == 0 ? 0 : ground_.bit(items - 1) + 1;
  bool agrees = true;
  for_each_bit(difference, [&](std::size_t bit) { agrees &= bit < first_above; });
  return agrees;
}

std::shared_ptr<const HighItems> Pieces::high_items_for(const Outline& outline) {
  if (high_ && std::abs(outline.share_below(high_->low) - 0.5) <= 0.5 - least_side_share)
    return high_;
  const std::uint32_t low = outline.middle();
  Problem high = problem_;
  high.items.erase(high.items.begin(), high.items.begin() + low);
  high.sums.lo = 0;
  high.lengths.lo -= low;
  high.tighten();
  high.sums.hi = problem_.sums.hi;  // between gaps, a split may ask for more than any subset has
  return high_ = std::make_shared<HighItems>(HighItems{low, GroundSet(high, supervisor_)});
}

bool Pieces::take_whole(const Node& node) {
  const auto words = static_cast<double>(problem_.words());
  const std::optional<Outline> outline = outline_if_worth_splitting(ground_, node);
  if (outline ? outline->subsets() * words > most_split_words
              : !node.leaf() && most_subsets(ground_, node) * words > most_walked_words) {
    return false;
  }
  rest_ = {node, path_.mask()};
  if (!outline) return true;
  rest_->high = high_items_for(*outline);
  rest_->split_count = rest_->splits.emplace(ground_, *rest_->high, node).left();
  subsets_per_split_ = outline->subsets() / static_cast<double>(rest_->split_count + 1);
  return true;
}

bool Pieces::next_node() {
  for (; !rest_ && !done_ && !path_.done(); path_.next()) {
    supervisor_.poll();
    const Node node = path_.node();
    const Span tops = ground_.tops(node).below(node.items);
    if (tops.empty() && !node.leaf()) continue;
    if (holds_the_end()) {
      done_ = node.leaf();
    } else if (take_whole(node)) {
      continue;
    }
    if (!done_) path_.open(tops);
  }
  return rest_.has_value();
}

std::optional<Piece> Pieces::next(std::uint64_t grain) {
  if (!next_node()) return std::nullopt;
  if (!rest_->splits) return std::exchange(rest_, std::nullopt);
  const double splits =
      std::ceil(std::min(static_cast<double>(grain), most_piece_subsets) / subsets_per_split_);
  if (splits >= static_cast<double>(rest_->split_count)) return std::exchange(rest_, std::nullopt);
  Piece piece = *rest_;
  piece.split_count = static_cast<std::int64_t>(splits);
  rest_->splits->advance(piece.split_count);
  rest_->split_count -= piece.split_count;
  return piece;
}

}  // namespace sumforge::kernels
