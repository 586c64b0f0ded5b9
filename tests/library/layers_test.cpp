#include <set>

#include "catch.hpp"
#include "engine/planning/checked_query.hpp"
#include "forced_simd.hpp"
#include "kernels/consecutive/layers/layer.hpp"
#include "oracle.hpp"

namespace sumforge::testing {
namespace {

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
  for (int round = 0; round < scaled_down(1000); ++round) {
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
    const ForcedSimd forced(target);
    CHECK((listed(query, {.algorithm = algorithm}) == expected));
  }
}

TEST_CASE("layers hold half of the subsets, and only those that are needed") {
  engine::Run run({});
  const auto all = plan_layers(engine::CheckedQuery({.n = 20}).problem, Generator::sdg, 1e9, run);
  // A cell that is its own mirror is whole: {1..20} has 15,272 subsets with the central sum.
  CHECK(all[18].masks() == 1 << 17);
  CHECK(all[20].masks() == (1 << 19) + 15272 / 2);
  CHECK(all[16].width() == 2);
  CHECK(all[17].width() == 4);

  const Query query{.n = 70, .sum = 100};
  const auto layers = plan_layers(engine::CheckedQuery(query).problem, Generator::sdg, 1e9, run);
  CHECK(layers[70].masks() == count(query));
  CHECK(layers[69].masks() == count(query));
}

TEST_CASE("a budget stores a layer that does not fit beside the one before") {
  // Layer 22 takes 8 MiB, and layer 21 half of that.
  Stats stats;
  const Layout digest{Format::digest};
  CHECK(written({.n = 23}, digest, {.algorithm = "sdg", .memory = 10 << 20, .stats = &stats}) ==
        written({.n = 23}, digest));
  CHECK(stats.layers_stored == 22);
}

}  // namespace sumforge::testing
