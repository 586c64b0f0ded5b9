#include "engine/execution/layers/layer_store.hpp"

namespace sumforge::engine {

LayerStore::LayerStore(const Schedule& schedule, std::size_t nodes, Run& run)
    : schedule_(schedule), run_(run), memory_(std::make_shared<Memory>(schedule, nodes)) {
  for (const kernels::Layer& layer : schedule.layers) {
    const std::size_t pieces = schedule.pieces(layer);
    memory_->arenas.emplace_back(pieces);
    memory_->layers.push_back(
        {layer.width(), schedule.piece_masks(layer), std::vector<const std::byte*>(pieces)});
  }
}

void LayerStore::perform(const LayerTask& task, std::size_t node) {
  if (task.action == LayerTask::Action::make) return make(task.layer, task.piece, node);
  assert(memory_->arenas[task.layer][task.piece]);
  memory_->layers[task.layer].pieces[task.piece] = nullptr;
  memory_->arenas[task.layer][task.piece].reset();
}

void LayerStore::make(std::size_t layer, std::size_t piece, std::size_t node) {
  run_.poll();
  auto arena = std::make_unique<PieceArena>(memory_->pool, node);
  const kernels::Layer& shape = schedule_.layers[layer];
  if (layer == 0) {
    std::fill_n(arena->allocate(shape.bytes()), shape.bytes(), std::byte{0});  // the empty set
  } else {
    const auto [first, last] = schedule_.masks(shape, piece);
    const auto allocate = [&](std::size_t bytes) { return arena->allocate(bytes); };
    shape.fill(schedule_.layers[layer - 1], memory_->layers[layer - 1], first, last, allocate,
               run_.simd());
    run_.add_explored(last - first);
  }
  memory_->layers[layer].pieces[piece] = arena->begin();
  memory_->arenas[layer][piece] = std::move(arena);
}

std::shared_ptr<const kernels::StoredLayer> LayerStore::last_layer() {
  assert(memory_->pool.lent() == schedule_.pieces(schedule_.layers.back()));
  memory_->pool.discard_returned();
  return {memory_, &memory_->layers.back()};
}

}  // namespace sumforge::engine
