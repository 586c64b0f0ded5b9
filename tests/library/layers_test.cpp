#include <cstring>
#include <map>
#include <set>

#include "catch.hpp"
#include "engine/execution/layers/graph.hpp"
#include "engine/planning/checked_query.hpp"
#include "oracle.hpp"

namespace sumforge::testing {
namespace {

using engine::Topology;
using kernels::Generator;

// The stream order, or for LDG by length first.
Words layer_order(const Query& query, const std::string& algorithm) {
  Words masks = brute_force(query);
  if (algorithm == "ldg") {
    std::stable_sort(masks.begin(), masks.end(),
                     [](auto a, auto b) { return std::popcount(a) < std::popcount(b); });
  }
  return masks;
}

// Gives every layer fresh memory, so that AddressSanitizer sees any use of a freed one.
struct WatchedPool final : engine::Pool {
  std::span<std::byte> lend(std::size_t layer, std::size_t bytes) override {
    on_lend(layer);
    alive[layer].resize(bytes);
    most_alive = std::max(most_alive, alive.size());
    return alive[layer];
  }
  void take_back(std::size_t layer) noexcept override { alive.erase(layer); }

  std::function<void(std::size_t)> on_lend = [](std::size_t) {};
  std::map<std::size_t, std::vector<std::byte>> alive;
  std::size_t most_alive = 0;
};

// All the subsets of {1..20}, on a machine whose tiny caches make for many tasks.
struct LayerRig {
  explicit LayerRig(unsigned nodes, const Options& options = {.threads = 16})
      : run(options),
        topology(
            Topology::synthetic("numa:" + std::to_string(nodes) + " l2:2(size=4096) core:1 pu:1")),
        layers(plan_layers(family.problem, Generator::sdg, 1e9, run)),
        schedule(layers, topology, run.threads()) {}

  std::shared_ptr<const std::byte> build() {
    return build_layers(layers, schedule, topology, pool, run);
  }

  engine::CheckedQuery family{{.n = 20}};
  engine::Run run;
  Topology topology;
  std::vector<kernels::Layer> layers;
  engine::Schedule schedule;
  std::shared_ptr<WatchedPool> pool = std::make_shared<WatchedPool>();
};

}  // namespace

TEST_CASE("the generators list every class of a small n") {
  const std::string algorithm = GENERATE("sdg", "ldg");
  for (std::uint32_t n = 0; n <= 10; ++n) {
    for (const Query& query : every_class(n)) {
      CAPTURE(algorithm, query);
      const Words masks = listed(query, {.algorithm = algorithm});
      REQUIRE(masks == layer_order(query, algorithm));
      REQUIRE(sorted(masks) == listed(query));
    }
  }
}

TEST_CASE("the generators list any query at any budget") {
  Random random(3);
  std::set<std::uint32_t> depths;
  for (int round = 0; round < 1000; ++round) {
    const Query query = random.query(15);
    const std::string algorithm = random.one_in(2) ? "sdg" : "ldg";
    const std::uint64_t memory = std::uint64_t{1} << random.between(8, 20);
    CAPTURE(algorithm, query, memory);
    Stats stats;
    REQUIRE(listed(query, {.algorithm = algorithm, .memory = memory, .stats = &stats}) ==
            layer_order(query, algorithm));
    depths.insert(stats.layers_stored.value());
  }
  CHECK(depths.size() == 16);
}

TEST_CASE("the generators' bytes depend on neither threads, budget nor instruction set") {
  const std::string algorithm = GENERATE("sdg", "ldg");
  const Query query =
      GENERATE(Query{.n = 21}, Query{.n = 36, .sum = 580}, Query{.n = 70, .sum = 75},
               Query{.n = 140, .sum = 200, .length = 3},
               Query{.n = 130, .sum = 8380, .length = 128}, Query{.n = 300, .sum = 45100});
  CAPTURE(algorithm, query);
  const Words expected = listed(query, {.algorithm = algorithm, .threads = 1});
  CHECK(written(query, {Format::digest}, {.algorithm = algorithm}) ==
        written(query, {Format::digest}));
  for (const auto& [threads, memory] :
       {std::pair{2U, 1U << 30}, {16, 1U << 30}, {16, 1U << 20}, {2, 9999}}) {
    CHECK((listed(query, {.algorithm = algorithm, .threads = threads, .memory = memory}) ==
           expected));
  }
  for (const std::string& target : machine().simd_targets) {
    setenv("SUMFORGE_SIMD", target.c_str(), 1);
    CHECK((listed(query, {.algorithm = algorithm}) == expected));
  }
  unsetenv("SUMFORGE_SIMD");
}

TEST_CASE("layers hold half of the subsets, and only those that are needed") {
  const LayerRig rig(1);
  // A cell that is its own mirror is whole: {1..20} has 15,272 subsets with the central sum.
  CHECK(rig.layers[18].masks() == 1 << 17);
  CHECK(rig.layers[20].masks() == (1 << 19) + 15272 / 2);
  CHECK(rig.layers[16].width() == 2);
  CHECK(rig.layers[17].width() == 4);

  engine::Run run({});
  const Query query{.n = 70, .sum = 100};
  const auto layers = plan_layers(engine::CheckedQuery(query).problem, Generator::sdg, 1e9, run);
  CHECK(layers[70].masks() == count(query));
  CHECK(layers[69].masks() == count(query));
}

TEST_CASE("two layers are alive at most, on any topology") {
  LayerRig rig(GENERATE(1, 2, 8));
  auto masks = rig.build();
  CHECK(rig.pool->most_alive == 2);
  CHECK(rig.pool->alive.size() == 1);
  const Words lower_half = listed({.n = 20, .sum = {0, 105}});
  std::vector<std::uint32_t> stored(rig.layers.back().masks());
  std::memcpy(stored.data(), masks.get(), rig.layers.back().bytes());
  CHECK(std::equal(stored.begin(), stored.end(), lower_half.begin(), lower_half.end()));
  masks.reset();
  CHECK(rig.pool->alive.empty());
}

TEST_CASE("a layer's tasks are balanced and spread over the NUMA nodes") {
  const unsigned nodes = GENERATE(2, 8);
  const LayerRig rig(nodes);
  REQUIRE(rig.topology.nodes().size() == nodes);
  CHECK(rig.topology.cores() == 2 * nodes);
  const auto& pieces = rig.schedule.pieces.back();
  const std::size_t offset = rig.schedule.offsets.back();
  std::vector<double> shares(nodes);
  for (const engine::Piece& piece : pieces) {
    CHECK(piece.node == rig.schedule.node_at(offset + 4 * piece.last - 1));
    CHECK(piece.last - piece.first <= pieces[1].last - pieces[1].first);
    CHECK(piece.reads.size() < rig.schedule.pieces[19].size() / 2);
    shares.at(piece.node) += static_cast<double>(piece.last - piece.first);
  }
  const auto [least, most] = std::minmax_element(shares.begin(), shares.end());
  CHECK(*most < 1.3 * *least);
  CHECK(engine::Schedule(rig.layers, rig.topology, 1).nodes == 1);
}

TEST_CASE("work on a node of this machine runs there, and leaves the thread as it was") {
  const Topology topology = Topology::of_this_machine();
  const unsigned before = machine().threads;
  unsigned during = 0;
  topology.run_on(0, [&] { during = machine().threads; });
  CHECK(during == std::min(before, topology.nodes()[0].processors));
  CHECK(machine().threads == before);
}

TEST_CASE("a failure among the layers frees them all and leaves the engine usable") {
  std::stop_source source;
  LayerRig rig(GENERATE(1, 2), {.threads = 4, .stop = source.get_token()});
  SECTION("no memory") {
    rig.pool->on_lend = [](std::size_t layer) {
      if (layer == 18) throw std::bad_alloc();
    };
    CHECK_THROWS_AS(rig.build(), std::bad_alloc);
  }
  SECTION("cancelled") {
    rig.pool->on_lend = [&](std::size_t layer) {
      if (layer == 18) source.request_stop();
    };
    CHECK(failure_of([&] { rig.build(); }) == Error::Kind::cancelled);
  }
  CHECK(rig.pool->alive.empty());
  CHECK(listed({.n = 20, .sum = 90}, {.algorithm = "sdg"}) == listed({.n = 20, .sum = 90}));
}

}  // namespace sumforge::testing
