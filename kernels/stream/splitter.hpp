// Moves through a listing by rank without writing it, to cut it into jobs.
//
// It remembers the size of each node that it has been through and steps over the next one like it.
// That needs no table up front, so it serves families far too large to count.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/stream/path.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

class Splitter {
 public:
  /// At the first subset.
  Splitter(const GroundSet& ground, std::size_t memo_bytes, Supervisor& supervisor);

  bool done() const { return path_.done(); }
  const Mask& subset() const { return path_.mask(); }

  void seek(MaskView subset);

  /// Passes `subsets` subsets, or as many as are left, and returns how many.
  std::uint64_t advance(std::uint64_t subsets);

 private:
  struct Known {
    Node node;
    std::uint32_t size = 0;
  };
  struct Open {
    Node node;
    std::size_t depth;
    std::uint64_t first_rank;
  };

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
};

}  // namespace sumforge::kernels
