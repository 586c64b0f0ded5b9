#include "kernels/consecutive/stream/splitter.hpp"

#include <bit>
#include <cassert>
#include <limits>

#include "kernels/counting/ranking.hpp"

namespace sumforge::kernels {

Splitter::Splitter(const GroundSet& ground, std::size_t memo_bytes, Supervisor& supervisor)
    : ground_(ground),
      supervisor_(supervisor),
      path_(ground),
      memo_(first_memo_size),
      most_known_(std::bit_floor(memo_bytes / sizeof(Known))) {
  advance(0);
}

void Splitter::go_to(const mpz_class& rank, const Problem& problem) {
  assert(rank_ == 0);
  if (rank <= nearby_rank) {
    advance(rank.get_ui());
  } else if (const auto found = unrank(problem, {rank}, supervisor_); !found.empty()) {
    open_.clear();
    path_.seek({ground_.class_of(found.front()), found.front()},
               [](std::uint32_t /*top*/) { return false; });
  } else {
    past_the_end_ = true;
  }
}

std::uint64_t Splitter::advance(std::uint64_t subsets, std::uint64_t slack) {
  const std::uint64_t start = rank_;
  for (std::uint16_t nodes = 1; !done(); ++nodes, next()) {
    if (nodes == 0) supervisor_.poll();
    const std::uint64_t left = subsets - (rank_ - start);
    const Node& node = path_.node();
    if (node.leaf()) {
      if (left == 0) break;
      ++rank_;
    } else if (const Known& known = memo(node); known.node == node && known.size <= left) {
      rank_ += known.size;
    } else if (const Pairs pairs = ground_.pairs(node); pairs.count > 0 && pairs.count <= left) {
      rank_ += pairs.count;
    } else if (left < slack) {
      break;
    } else {
      open(node, left);
    }
  }
  return rank_ - start;
}

// A node's children below some item are together a node of the same kind, whose size may be known.
// Stepping over that saves a step for each of them.
void Splitter::open(const Node& node, std::uint64_t left) {
  open_.push_back({node, path_.depth(), rank_});
  Span tops = ground_.tops(node).below(node.items);
  for (std::uint32_t fewer = 1; fewer < std::min(tops.size(), most_prefixes_tried); ++fewer) {
    const Node lower{node.sum, node.length, tops.last - fewer};
    if (const Known& known = memo(lower); known.node == lower && known.size <= left) {
      rank_ += known.size;
      tops.first = lower.items;
      break;
    }
  }
  path_.open(tops);
}

Splitter::Known& Splitter::memo(const Node& node) {
  const std::uint64_t key = node.sum ^ (Word{node.length} << 47) ^ (Word{node.items} << 30);
  return memo_[(key * 0x9e3779b97f4a7c15U >> 40) & (memo_.size() - 1)];
}

void Splitter::next() {
  path_.next();
  for (; !open_.empty() && open_.back().depth >= path_.depth(); open_.pop_back()) {
    const std::uint64_t size = rank_ - open_.back().first_rank;
    if (size > std::numeric_limits<std::uint32_t>::max()) continue;
    if (++recorded_ > memo_.size() && memo_.size() < most_known_) {
      memo_.assign(std::min(memo_growth * memo_.size(), most_known_), {});
    }
    memo(open_.back().node) = {open_.back().node, static_cast<std::uint32_t>(size)};
  }
}

}  // namespace sumforge::kernels
