// Moves through a listing by rank without writing it, to cut it into jobs.
//
// It remembers the size of each node that it has been through and steps over the next one like it.
// That needs no table up front, so it serves families far too large to count.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/consecutive/stream/path.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

class Splitter {
 public:
  /// At the first subset.
  Splitter(const GroundSet& ground, std::size_t memo_bytes, Supervisor& supervisor);

  bool done() const { return past_the_end_ || path_.done(); }
  Place place() const { return path_.place(); }

  /// From the first subset to the one with this rank, or to the end. The problem is the ground's.
  void go_to(const mpz_class& rank, const Problem& problem);

  /// Passes `subsets` subsets, or as many as are left, and returns how many. It may stop short by
  /// less than `slack`, which saves going down to a single subset and up again.
  std::uint64_t advance(std::uint64_t subsets, std::uint64_t slack = 0);

 private:
  /// Up to here, walking to a rank is quicker than counting the family.
  static constexpr std::uint64_t nearby_rank = std::uint64_t{1} << 30;
  /// The memo starts small, so that a short listing does not pay for it, and grows by this factor.
  static constexpr std::size_t first_memo_size = 1024;
  static constexpr std::size_t memo_growth = 4;
  /// Each try is a lookup that may miss the cache, and covers about half as many subsets as the
  /// last.
  static constexpr std::uint32_t most_prefixes_tried = 8;

  struct Known {
    Node node;
    std::uint32_t size = 0;
  };
  struct Open {
    Node node;
    std::size_t depth;
    std::uint64_t first_rank;
  };

  void open(const Node& node, std::uint64_t left);
  Known& memo(const Node& node);
  void next();

  const GroundSet& ground_;
  Supervisor& supervisor_;
  Path path_;
  std::vector<Known> memo_;
  std::size_t most_known_;
  std::size_t recorded_ = 0;
  std::vector<Open> open_;
  std::uint64_t rank_ = 0;
  bool past_the_end_ = false;
};

}  // namespace sumforge::kernels
