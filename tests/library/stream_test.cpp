#include <numeric>
#include <set>

#include "catch.hpp"
#include "forced_simd.hpp"
#include "oracle.hpp"

namespace sumforge::testing {

TEST_CASE("stream lists every class of a small n in order") {
  for (std::uint32_t n = 0; n <= 11; ++n) {
    for (const Query& query : every_class(n)) {
      CAPTURE(query);
      REQUIRE(listed(query) == brute_force(query));
    }
  }
}

TEST_CASE("stream lists any window of any query") {
  Random random(1);
  for (int round = 0; round < scaled_down(1500); ++round) {
    const Query query = random.query(15);
    const Words all = brute_force(query);
    const std::int64_t skip = random.between(0, std::ssize(all) + 1);
    const std::int64_t limit = random.between(0, std::ssize(all) + 1);
    CAPTURE(query, skip, limit);
    REQUIRE(listed(query) == all);
    REQUIRE(listed(query, {.skip = skip, .limit = limit}) == window_of(all, skip, limit));
  }
}

TEST_CASE("masks cross word boundaries") {
  for (const std::uint32_t n : {63, 64, 65, 128, 129, 200, 256, 257, 450, 512, 513, 700}) {
    for (const std::int64_t length : {2, 3}) {
      const std::int64_t sum = n * length / 2 + 7;
      CAPTURE(n, length);
      REQUIRE(positions_of(listed({.n = n, .sum = sum, .length = length}), n) ==
              partitions(n, sum, length));
    }
    REQUIRE(positions_of(listed({.n = n, .sum = 70}), n) == partitions(n, 70));
  }
}

TEST_CASE("sums near the total are the complements of small ones, backwards") {
  const std::uint32_t n = GENERATE(65, 129, 1000);
  const std::int64_t left_out = GENERATE(-1, 3);
  std::vector<Positions> expected;
  for (const Positions& small : partitions(n, 45, left_out)) {
    Positions rest(n);
    std::iota(rest.begin(), rest.end(), 1);
    std::erase_if(rest, [&](auto e) { return std::binary_search(small.begin(), small.end(), e); });
    expected.push_back(rest);
  }
  std::reverse(expected.begin(), expected.end());
  Query query{.n = n, .sum = n * (n + 1) / 2 - 45};
  if (left_out >= 0) query.length = n - left_out;
  REQUIRE(positions_of(listed(query), n) == expected);
}

TEST_CASE("a listing that leaves few out is the complements of a short one, from any rank") {
  const std::uint32_t n = GENERATE(50, 100, 150, 600);
  const std::int64_t left_out = GENERATE(4, 5);
  const bool with_gap = GENERATE(false, true);
  std::vector<Positions> expected;
  for (const Positions& few : partitions(n, 80, left_out)) {
    if (with_gap && !std::binary_search(few.begin(), few.end(), 7)) continue;
    Positions rest(n);
    std::iota(rest.begin(), rest.end(), 1);
    for (std::size_t i = few.size(); i-- > 0;) rest.erase(rest.begin() + few[i] - 1);
    expected.push_back(rest);
  }
  std::reverse(expected.begin(), expected.end());
  Query query{.n = n, .sum = n * (n + 1) / 2 - 80, .length = n - left_out};
  if (with_gap) query.exclude = {7};
  REQUIRE((positions_of(listed(query), n) == expected));
  REQUIRE(expected.size() >= 17);
  for (std::size_t skip = 0; skip < expected.size(); skip += expected.size() / 17)
    REQUIRE(positions_of(listed(query, {.skip = skip, .limit = 1}), n).at(0) == expected[skip]);
}

TEST_CASE("a wide listing can start anywhere among its pairs") {
  for (const Query& query :
       {Query{.n = 150, .sum = 230, .length = 3}, Query{.n = 150, .sum = 11095, .length = 147}}) {
    const Words all = listed(query);
    REQUIRE(count(query) == all.size() / 3);  // of three words each
    REQUIRE(all.size() / 3 > 1000);
    for (std::size_t skip = 0; 3 * (skip + 5) < all.size(); skip += 37) {
      REQUIRE(listed(query, {.skip = skip, .limit = 5}) ==
              Words(&all[3 * skip], &all[3 * (skip + 5)]));
      REQUIRE(rank(query, Subset({&all[3 * skip], 3}).positions()) == skip);
    }
  }
}

TEST_CASE("the largest n lists its extremes") {
  const std::uint32_t n = max_positions;
  const std::int64_t total = std::int64_t{n} * (n + 1) / 2;
  CHECK(positions_of(listed({.n = n, .sum = 6}), n) == partitions(6, 6));
  CHECK(listed({.n = n, .sum = total}) == Words(n / 64, UINT64_MAX));
  CHECK(listed({.n = n, .sum = total + 1}).empty());
  CHECK(positions_of(listed({.n = n, .sum = 2 * n - 3, .length = 2}), n) ==
        std::vector<Positions>{{n - 2, n - 1}, {n - 3, n}});
  const auto central = positions_of(listed({.n = n, .sum = total / 2}, {.limit = 20}), n);
  REQUIRE(std::set(central.begin(), central.end()).size() == 20);
  for (const Positions& subset : central) {
    CHECK(std::accumulate(subset.begin(), subset.end(), std::int64_t{0}) == total / 2);
  }
  CHECK(failure_of([] { listed({.n = max_positions + 1}); }) == Error::Kind::invalid);
}

TEST_CASE("the tail cache may be too small for the job") {
  for (const Query& query : {Query{.n = 22, .sum = Range<Decimal>{100, 140}},
                             Query{.n = 22, .sum = Range<Decimal>{100, 140}, .length = {5, 14}}}) {
    CHECK(listed(query, {.memory = 1000}) == brute_force(query));
  }
}

TEST_CASE("lists of runs give the order of the layers, with every instruction set") {
  // The small budget makes the tables short, so most subsets come from lists of runs.
  for (const Query& query : {Query{.n = 24, .sum = 140, .exclude = {5}}, Query{.n = 100, .sum = 80},
                             Query{.n = 200, .sum = 75}}) {
    CAPTURE(query);
    const Words expected = listed(query, {.algorithm = "sdg"});
    for (const std::string& target : machine().simd_targets) {
      const ForcedSimd forced(target);
      CHECK((listed(query, {.threads = 1, .memory = 2 << 20}) == expected));
    }
  }
}

TEST_CASE("every instruction set writes the same bytes") {
  const std::vector<Query> queries{{.n = 24, .sum = 150},
                                   {.n = 50, .sum = 1240},
                                   {.n = 100, .sum = 200, .length = 4},
                                   {.n = 150, .sum = 60},
                                   {.n = 190, .sum = 300, .length = 3},
                                   {.n = 250, .sum = 300, .length = 3},
                                   {.n = 600, .sum = 50},
                                   {.n = 100, .sum = 4900, .length = 96},
                                   {.n = 300, .sum = 45050, .length = 296}};
  std::vector<std::string> best;
  for (const std::string& target : machine().simd_targets) {
    const ForcedSimd forced(target);
    std::vector<std::string> outputs;
    Stats stats;
    for (const Query& query : queries) {
      for (const Format format : {Format::bin, Format::text, Format::csv, Format::digest}) {
        outputs.push_back(written(query, {format}, {.stats = &stats}));
      }
    }
    if (best.empty()) best = outputs;
    CHECK(stats.simd == target);
    CHECK((outputs == best));
  }
  const ForcedSimd unknown("abacus");
  CHECK(failure_of([] { listed({.n = 3}); }) == Error::Kind::invalid);
}

}  // namespace sumforge::testing
