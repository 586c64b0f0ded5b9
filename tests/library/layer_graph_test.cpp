// The tasks that make the layers, the arenas that they share, and the NUMA nodes that they run on.
#include <fmt/format.h>
#include <sched.h>

#include <condition_variable>
#include <cstring>
#include <set>

#include "catch.hpp"
#include "engine/execution/layers/graph.hpp"
#include "engine/execution/layers/layer_store.hpp"
#include "engine/planning/checked_query.hpp"
#include "engine/runtime/node_lease.hpp"
#include "oracle.hpp"

namespace sumforge::testing {
namespace {

using engine::LayerTask;
using engine::Topology;

// Layers in pieces of a few KiB, so that small ones make for many tasks.
struct LayerRig {
  explicit LayerRig(const Query& query, unsigned threads = 4,
                    kernels::Generator generator = kernels::Generator::sdg)
      : checked(query),
        layers(plan_layers(checked.problem, generator, 1e9, run)),
        schedule(layers, {1e9, threads, 1024}, run) {}

  void perform(const LayerTask& task) { store.perform(task, 0); }

  std::string last_layer() {
    const auto stored = store.last_layer();
    std::string bytes;
    for (std::size_t piece = 0; piece < stored->pieces.size(); ++piece) {
      const auto [first, last] = schedule.masks(layers.back(), piece);
      bytes.append(reinterpret_cast<const char*>(stored->address(first)),
                   (last - first) * stored->width);
    }
    return bytes;
  }

  engine::Run run{{}};
  engine::CheckedQuery checked;
  std::vector<kernels::Layer> layers;
  engine::Schedule schedule;
  engine::LayerStore store{schedule, 1, run};
};

// The last layer of all the subsets of {1..20}.
std::string lower_half() {
  const Words words = listed({.n = 20, .sum = {0, 105}});
  const std::vector<std::uint32_t> masks(words.begin(), words.end());
  return {reinterpret_cast<const char*>(masks.data()), sizeof masks[0] * masks.size()};
}

std::vector<int> allowed_processors() {
  cpu_set_t mask;
  sched_getaffinity(0, sizeof mask, &mask);
  std::vector<int> processors;
  for (int i = 0; i < CPU_SETSIZE; ++i) {
    if (CPU_ISSET(i, &mask)) processors.push_back(i);
  }
  return processors;
}

}  // namespace

TEST_CASE("pieces of two layers are in progress at once") {
  LayerRig rig({.n = 20});
  std::mutex mutex;
  std::condition_variable changed;
  bool later_piece_made = false;
  bool overlapped = false;
  run_graph(rig.schedule.tasks, 4, [&](const LayerTask& task, unsigned) {
    const bool makes = task.action == LayerTask::Action::make;
    if (makes && task.layer == 19 && task.piece == 0) {  // has begun, and is slow
      std::unique_lock lock(mutex);
      overlapped =
          changed.wait_for(lock, std::chrono::seconds(20), [&] { return later_piece_made; });
    }
    rig.perform(task);
    const std::lock_guard lock(mutex);
    later_piece_made = later_piece_made || (makes && task.layer == 20);
    changed.notify_all();
  });
  CHECK(overlapped);
  CHECK((rig.last_layer() == lower_half()));
}

TEST_CASE("arenas come back so soon that the peak is little more than the last layer") {
  LayerRig rig({.n = 20}, 1, GENERATE(kernels::Generator::sdg, kernels::Generator::ldg));
  std::size_t peak = 0;
  for (const LayerTask& task : rig.schedule.tasks) {
    rig.perform(task);
    peak = std::max(peak, rig.store.pool().lent());
  }
  CHECK(peak == rig.schedule.arenas);
  CHECK(peak * rig.schedule.arena_bytes < rig.layers.back().bytes() * 11 / 10);
  CHECK(rig.store.pool().lent() == rig.schedule.pieces(rig.layers.back()));
}

TEST_CASE("any order that the edges allow makes the same layer, within the arenas") {
  const Query query = GENERATE(Query{.n = 18}, Query{.n = 26, .sum = 150},
                               Query{.n = 70, .sum = 60}, Query{.n = 24, .sum = 160, .length = 12});
  LayerRig in_order(query, 1);
  for (const LayerTask& task : in_order.schedule.tasks) in_order.perform(task);
  const std::string expected = in_order.last_layer();

  Random random(31);
  for (int round = 0; round < 4; ++round) {
    LayerRig rig(query, 1 + round);
    const std::vector<LayerTask>& tasks = rig.schedule.tasks;
    std::vector<bool> done(tasks.size());
    // Begins a task at random, after those that it waits for, so that it runs as early as it can.
    const std::function<void(std::size_t)> reach = [&](std::size_t i) {
      if (done[i]) return;
      for (const std::size_t earlier : tasks[i].after) reach(earlier);
      const bool makes = tasks[i].action == LayerTask::Action::make;
      REQUIRE(rig.store.pool().lent() + (makes ? 1 : 0) <= rig.schedule.arenas);
      rig.perform(tasks[i]);
      done[i] = true;
    };
    for (std::size_t i = 0; i < tasks.size(); ++i)
      reach(static_cast<std::size_t>(random.between(0, std::ssize(tasks) - 1)));
    for (std::size_t i = 0; i < tasks.size(); ++i) reach(i);
    CHECK((rig.last_layer() == expected));
  }
}

TEST_CASE("a failure among the layers stops the graph and leaves the engine usable") {
  LayerRig rig({.n = 20});
  std::atomic<bool> went_on = false;
  const auto fail_at_18 = [&](const LayerTask& task, unsigned) {
    if (task.layer == 18) throw std::bad_alloc();
    if (task.layer > 18) went_on = true;
    rig.perform(task);
  };
  CHECK_THROWS_AS(run_graph(rig.schedule.tasks, GENERATE(1, 4), fail_at_18), std::bad_alloc);
  CHECK_FALSE(went_on);
  std::stop_source source;
  source.request_stop();
  CHECK(failure_of([&] { listed({.n = 24}, {.algorithm = "sdg", .stop = source.get_token()}); }) ==
        Error::Kind::cancelled);
  CHECK(listed({.n = 20, .sum = 90}, {.algorithm = "sdg"}) == listed({.n = 20, .sum = 90}));
}

TEST_CASE("an arena is lent again on its own node before a fresh one, and to another node last") {
  engine::ArenaPool pool(3, 4096, 2);
  const auto first = pool.lend(0);
  pool.take_back(first);
  CHECK(pool.lend(0).data() == first.data());
  pool.take_back(first);
  CHECK(pool.lend(1).data() != first.data());
  CHECK(pool.lend(1).data() != first.data());
  CHECK(pool.lend(1).data() == first.data());
}

TEST_CASE("runs at the same time spread over the NUMA nodes") {
  const Topology topology = Topology::synthetic("numa:4 core:2 pu:1");
  const auto nodes_of = [](const engine::NodeLease& lease, unsigned threads) {
    std::set<std::size_t> nodes;
    for (unsigned thread = 0; thread < threads; ++thread) nodes.insert(lease.node_of(thread));
    return nodes;
  };
  std::optional<engine::NodeLease> first(std::in_place, topology, 2);
  const engine::NodeLease second(topology, 2);
  const engine::NodeLease third(topology, 4);
  const std::set<std::size_t> of_first = nodes_of(*first, 2);
  std::set<std::size_t> all = nodes_of(third, 4);
  CHECK(of_first.size() == 1);
  CHECK(all.size() == 2);
  all.insert({first->node_of(0), second.node_of(0)});
  CHECK(all.size() == 4);

  first.reset();
  CHECK(nodes_of(engine::NodeLease(topology, 2), 2) == of_first);
  CHECK(nodes_of(engine::NodeLease(topology, 16), 16).size() == 4);
}

TEST_CASE("work on a node runs on its processors alone, and leaves the thread as it was") {
  const std::vector<int> before = allowed_processors();
  if (before.size() < 2) {
    WARN("binding cannot be seen with one processor");
    return;
  }
  // Two of this machine's processors, described as a node each.
  const Topology topology =
      Topology::synthetic(fmt::format("numa:2 core:1 pu:1(indexes={},{})", before[0], before[1]));
  for (const std::size_t node : {0, 1}) {
    topology.run_on(node, [&] {
      CHECK(allowed_processors() == std::vector{before[node]});
      CHECK(topology.current_node() == node);
    });
    CHECK(allowed_processors() == before);
  }
  CHECK_THROWS_AS(topology.run_on(1, [] { throw std::bad_alloc(); }), std::bad_alloc);
  CHECK(allowed_processors() == before);
}

}  // namespace sumforge::testing
