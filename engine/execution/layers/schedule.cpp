#include "engine/execution/layers/schedule.hpp"

#include <algorithm>
#include <bit>

namespace sumforge::engine {
namespace {

using kernels::Layer;

std::size_t whole_lines(std::size_t bytes) { return (bytes + 63) / 64 * 64; }

std::vector<std::size_t> pieces_read(const Layer& layer, const Piece& piece, const Layer& previous,
                                     const std::vector<Piece>& sources) {
  std::vector<std::size_t> reads;
  layer.trace(previous, piece.first, piece.last, [&](kernels::Stretch stretch, bool /*adds_item*/) {
    auto source = std::partition_point(sources.begin(), sources.end(),
                                       [&](const Piece& p) { return p.last <= stretch.first; });
    for (; source != sources.end() && source->first < stretch.first + stretch.size; ++source) {
      reads.push_back(static_cast<std::size_t>(source - sources.begin()));
    }
  });
  std::sort(reads.begin(), reads.end());
  return {reads.begin(), std::unique(reads.begin(), reads.end())};
}

}  // namespace

Schedule::Schedule(std::span<const Layer> layers, const Topology& topology, unsigned threads)
    : nodes(std::min<std::size_t>(topology.nodes().size(), threads)) {
  for (std::size_t before = 0; const Layer& layer : layers) {
    pool_bytes = std::max(pool_bytes, before + whole_lines(layer.bytes()));
    before = whole_lines(layer.bytes());
  }
  // A task smaller than the level 2 cache is not worth handing to another core. Stripes are few
  // enough for the system to keep track of, and bound the time between two polls.
  const std::size_t least_grain =
      std::bit_floor(topology.cache(2) > 0 ? topology.cache(2) : 1 << 20);
  stripe_bytes = std::max(16 * least_grain, std::bit_ceil(pool_bytes / 4096));
  const std::size_t tasks = 8 * std::size_t{std::min(threads, 2 * topology.cores())};

  for (std::size_t i = 0; i < layers.size(); ++i) {
    const Layer& layer = layers[i];
    const std::size_t offset = i % 2 == 0 ? 0 : pool_bytes - whole_lines(layer.bytes());
    // Cuts fall on multiples of the grain, so that no two tasks share a stripe's or a page's edge.
    const std::size_t grain =
        std::clamp(std::bit_floor(layer.bytes() / tasks), least_grain, stripe_bytes);
    std::vector<Piece> cut;
    for (std::uint64_t first = 0; first < layer.masks(); first = cut.back().last) {
      const std::size_t at = offset + first * layer.width();
      const std::size_t masks = (grain - at % grain + layer.width() - 1) / layer.width();
      Piece& piece =
          cut.emplace_back(Piece{first, std::min(first + masks, layer.masks()), node_at(at)});
      if (i > 0) piece.reads = pieces_read(layer, piece, layers[i - 1], pieces.back());
    }
    offsets.push_back(offset);
    pieces.push_back(std::move(cut));
  }
}

}  // namespace sumforge::engine
