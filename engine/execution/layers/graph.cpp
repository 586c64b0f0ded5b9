#include "engine/execution/layers/graph.hpp"

#include <oneapi/tbb/flow_graph.h>
#include <oneapi/tbb/task_arena.h>

#include <boost/container/pmr/global_resource.hpp>
#include <boost/container/pmr/monotonic_buffer_resource.hpp>
#include <deque>

namespace sumforge::engine {
namespace {

namespace flow = tbb::flow;
namespace pmr = boost::container::pmr;

// A layer's memory. The arena has a buffer of exactly the layer's size and nothing to fall back
// on, since Boost would round a request of its own up to a power of two.
class LayerArena {
 public:
  LayerArena(std::shared_ptr<Pool> pool, std::size_t layer, std::size_t bytes)
      : pool_(std::move(pool)),
        layer_(layer),
        arena_(pool_->lend(layer, bytes).data(), bytes, pmr::null_memory_resource()),
        masks_(bytes == 0
                   ? nullptr
                   : static_cast<std::byte*>(arena_.allocate(bytes, alignof(kernels::Word)))) {}
  LayerArena(const LayerArena&) = delete;
  LayerArena& operator=(const LayerArena&) = delete;
  ~LayerArena() { pool_->take_back(layer_); }

  std::byte* masks() const { return masks_; }

 private:
  std::shared_ptr<Pool> pool_;
  std::size_t layer_;
  pmr::monotonic_buffer_resource arena_;
  std::byte* masks_;
};

// A node's task arena admits as many threads as the node has processors. With one node, the graph's
// own arena is the only one.
std::deque<tbb::task_arena> node_arenas(const Schedule& schedule, const Topology& topology) {
  std::deque<tbb::task_arena> arenas;
  for (std::size_t i = 0; schedule.nodes > 1 && i < schedule.nodes; ++i) {
    const unsigned processors = topology.nodes()[i].processors;
    arenas.emplace_back(static_cast<int>(processors), processors);
  }
  return arenas;
}

class LayerGraph {
 public:
  LayerGraph(std::span<const kernels::Layer> layers, const Schedule& schedule,
             const Topology& topology, std::shared_ptr<Pool> pool, Run& run)
      : layers_(layers),
        schedule_(schedule),
        topology_(topology),
        pool_(std::move(pool)),
        run_(run),
        node_arenas_(node_arenas(schedule, topology)) {}

  std::shared_ptr<const std::byte> build(std::size_t threads) {
    open(0);
    std::fill_n(newer_->masks(), layers_[0].bytes(), std::byte{0});
    if (threads == 1) {
      run_in_order();
    } else {
      tbb::task_arena(static_cast<int>(threads)).execute([this] { run_graph(); });
    }
    return {newer_, newer_->masks()};
  }

 private:
  // One thread needs no TBB, which also makes it safe in the child of a fork.
  void run_in_order() {
    open(1);
    for (std::size_t i = 1; i < layers_.size(); open(++i)) {
      for (const Piece& piece : schedule_.pieces[i]) make(i, piece);
    }
  }

  void run_graph() {
    // Isolated, so that cancelling a task of the host's does not leave a layer half made.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    flow::graph graph(context);
    using Node = flow::continue_node<flow::continue_msg>;
    std::deque<Node> nodes;
    const auto add = [&](auto work) -> Node& {
      return nodes.emplace_back(graph, [work](flow::continue_msg) { work(); });
    };
    Node* turn = &add([this] { open(1); });
    std::vector<Node*> previous;
    for (std::size_t i = 1; i < layers_.size(); ++i) {
      Node& next_turn = add([this, i] { open(i + 1); });
      std::vector<Node*> current;
      for (const Piece& piece : schedule_.pieces[i]) {
        Node& node = *current.emplace_back(&add([this, i, &piece] { make(i, piece); }));
        for (std::size_t j = 0; i > 1 && j < piece.reads.size(); ++j) {
          flow::make_edge(*previous[piece.reads[j]], node);
        }
        flow::make_edge(*turn, node);
        flow::make_edge(node, next_turn);
      }
      flow::make_edge(*turn, next_turn);
      turn = &next_turn;
      previous = std::move(current);
    }
    nodes.front().try_put({});
    graph.wait_for_all();
  }

  void open(std::size_t layer) {
    older_.reset();
    if (layer == layers_.size()) return;
    older_ = std::move(newer_);
    newer_ = std::make_shared<LayerArena>(pool_, layer, layers_[layer].bytes());
    run_.stats().layers_stored = layer;
  }

  void make(std::size_t layer, const Piece& piece) {
    run_.poll();
    const auto fill = [&] {
      layers_[layer].fill(layers_[layer - 1], piece.first, piece.last, older_->masks(),
                          newer_->masks(), run_.simd());
    };
    if (node_arenas_.empty()) {
      fill();
    } else {
      node_arenas_[piece.node].execute([&] { topology_.run_on(piece.node, fill); });
    }
    run_.add_explored(piece.last - piece.first);
  }

  std::span<const kernels::Layer> layers_;
  const Schedule& schedule_;
  const Topology& topology_;
  std::shared_ptr<Pool> pool_;
  Run& run_;
  std::deque<tbb::task_arena> node_arenas_;
  std::shared_ptr<LayerArena> older_;
  std::shared_ptr<LayerArena> newer_;
};

}  // namespace

std::shared_ptr<const std::byte> build_layers(std::span<const kernels::Layer> layers,
                                              const Schedule& schedule, const Topology& topology,
                                              std::shared_ptr<Pool> pool, Run& run) {
  std::size_t widest = 1;
  for (const std::vector<Piece>& pieces : schedule.pieces) widest = std::max(widest, pieces.size());
  return LayerGraph(layers, schedule, topology, std::move(pool), run)
      .build(std::min<std::size_t>(run.threads(), widest));
}

}  // namespace sumforge::engine
