// The product kernel against brute force where that can follow, and otherwise against the stream.
#include <cmath>

#include "catch.hpp"
#include "engine/planning/checked_query.hpp"
#include "kernels/consecutive/product/list_product.hpp"
#include "kernels/consecutive/product/outline.hpp"
#include "oracle.hpp"

namespace sumforge::testing {
namespace {

Options by_product(Options options = {}) {
  options.algorithm = "product";
  options.ordered = false;
  return options;
}

// Each has a class of about a million subsets or more, which is where products begin.
std::vector<Query> large_families() {
  return {{.n = 28, .sum = Range<Decimal>{202, 203}},
          {.n = 30, .sum = 232, .length = {14, 15}},
          {.n = 32, .sum = 260, .include = {3, 31}, .exclude = {1, 17}},
          {.n = 31, .sum = 410},
          {.n = 60, .sum = 183, .length = 7},
          {.n = 70, .sum = 118},
          {.n = 72, .sum = 2410, .length = 66},
          {.n = 130, .sum = 330, .length = 5},
          {.n = 200, .sum = 306, .include = {190}},
          {.n = 300, .sum = 45036},
          {.n = 600, .sum = 112}};
}

std::string algorithm_for(const Query& query, Format format, Options options) {
  Stats stats;
  options.stats = &stats;
  options.time_limit = std::chrono::seconds(60);
  struct Seen {};
  try {
    write(
        query, {format}, [](std::string_view) { throw Seen{}; }, options);
  } catch (const Seen&) {
    return stats.algorithm;
  }
  return "no output";
}

}  // namespace

TEST_CASE("a product of lists is right for any width, room and instruction set") {
  Random random(31);
  for (const kernels::Simd& simd : kernels::simd_targets()) {
    for (std::size_t words = 1; words <= 9; ++words) {
      kernels::ListProduct product(simd, words);
      for (int round = 0; round < 4; ++round) {
        const std::size_t some = random.between(1, round == 0 ? 80 : 12);
        const std::size_t others = random.between(1, 150);
        Words masks((some + others) * words + kernels::expand_slack);
        for (std::size_t i = 0; i < masks.size(); ++i)
          masks[i] = random.between(0, INT64_MAX - 1) & 0x5555555555555555U << (i < some * words);
        Words all;
        for (std::size_t i = 0; i < some * others * words; ++i) {
          const std::size_t pair = i / words;
          all.push_back(masks[pair % some * words + i % words] |
                        masks[(some + pair / some) * words + i % words]);
        }
        Fingerprint expected;
        expected.add({all, words});

        product.start({masks.data(), some * words}, {&masks[some * words], others * words});
        Fingerprint found;
        for (std::size_t room = 1, written = 1; written == room;) {
          room = random.between(1, 400);
          Words out(room * words);
          written = product.fill(out.data(), room);
          found.add({{out.data(), written * words}, words});
        }
        CAPTURE(simd.name, words, some, others);
        REQUIRE(found == expected);
      }
    }
  }
}

TEST_CASE("product holds any window of a small query") {
  Random random(32);
  for (int round = 0; round < scaled_down(500); ++round) {
    const Query query = random.query(14);
    const Words all = brute_force(query);
    const std::int64_t skip = random.between(0, std::ssize(all) + 1);
    const std::int64_t limit = random.between(0, std::ssize(all) + 1);
    CAPTURE(query, skip, limit);
    REQUIRE(sorted(listed(query, by_product({.threads = 1}))) == sorted(all));
    REQUIRE(sorted(listed(query, by_product({.skip = skip, .limit = limit, .threads = 1}))) ==
            sorted(window_of(all, skip, limit)));
  }
}

TEST_CASE("product has the stream's subsets, in any window and however they are taken") {
  Random random(33);
  for (const Query& query : large_families()) {
    CAPTURE(query);
    const Fingerprint all = fingerprint_of(query);
    const auto threads = static_cast<unsigned>(random.between(1, 4));
    CHECK(fingerprint_of(query, by_product({.threads = threads,
                                            .memory = 1U << random.between(16, 28)})) == all);

    const auto third = static_cast<std::int64_t>(all.subsets / 3);
    const Options window{.skip = random.between(0, third / 8),
                         .limit = random.between(2 * third, 3 * third)};
    Subsets pulled(query, by_product(window));
    Fingerprint found;
    Words out(random.between(1, 3000) * pulled.words_per_subset());
    while (const std::size_t read = pulled.read(out))
      found.add({{out.data(), read * pulled.words_per_subset()}, pulled.words_per_subset()});
    CHECK(found == fingerprint_of(query, window));
  }
}

TEST_CASE("product serves shards, long lists and families beyond counting") {
  const auto same_as_stream = [](const Query& query, const Options& options) {
    return fingerprint_of(query, by_product(options)) == fingerprint_of(query, options);
  };
  for (std::uint64_t index = 0; index < 3; ++index)
    CHECK(same_as_stream({.n = 30, .sum = 232}, {.shard = {index, 3}}));
  CHECK(same_as_stream({.n = 200, .sum = 10000},
                       {.skip = Count::parse("1" + std::string(50, '0')), .limit = 4'000'000}));
  CHECK(same_as_stream({.n = 2000, .sum = 1'000'000}, {.limit = 200'000}));

  // Here each list is longer than the part of it that is held at once.
  CHECK(same_as_stream({.n = 2100, .sum = 125}, {}));
  // A limit past the end of the family.
  CHECK(same_as_stream({.n = 28, .sum = 203}, {.skip = 5, .limit = std::uint64_t{1} << 40}));
}

TEST_CASE("product copes with splits that fall in a gap between the high sums") {
  Query query{.n = 424, .sum = 2122};
  for (std::uint32_t gap = 13; gap < 400; ++gap) query.exclude.push_back(gap);
  const Fingerprint found = fingerprint_of(query, by_product());
  CHECK(count(query) == found.subsets);
  CHECK(found == fingerprint_of(query));
}

TEST_CASE("an outline is close to the count") {
  engine::Run run({});
  for (const Query& query : {Query{.n = 40, .sum = 370}, Query{.n = 120, .sum = 240},
                             Query{.n = 81, .sum = 369, .length = 9}, Query{.n = 300, .sum = 45000},
                             Query{.n = 400, .sum = 20300, .length = 200}}) {
    const engine::CheckedQuery checked(query);
    const kernels::GroundSet ground(checked.problem, run);
    kernels::Node root;
    REQUIRE(ground.find_class(root));
    CAPTURE(query);
    const double estimate = kernels::Outline(ground, root, ground.by_length()).subsets();
    CHECK(std::abs(std::log2(estimate / std::stod(count(query).to_string()))) < 1);
  }
}

TEST_CASE("auto takes product only where order is free and it is quicker") {
  const Query large{.n = 40, .sum = 370};
  CHECK(algorithm_for(large, Format::bin, {.ordered = false}) == "product");
  CHECK(algorithm_for(large, Format::bin, {.shard = {3, 7}, .ordered = false}) == "product");
  CHECK(algorithm_for(large, Format::bin, {}) == "stream");
  CHECK(algorithm_for(large, Format::text, {.ordered = false}) == "stream");
  CHECK(algorithm_for(large, Format::bin, {.limit = 1000, .ordered = false}) == "stream");
  CHECK(algorithm_for(large, Format::bin, {.algorithm = "stream", .ordered = false}) == "stream");
  CHECK(algorithm_for({.n = 330, .sum = 27'000, .length = 165, .include = {97}}, Format::bin,
                      {.limit = 1'000'000'000'000, .ordered = false}) == "stream");
  CHECK(algorithm_for({.n = 20, .sum = 100}, Format::bin, {.ordered = false}) == "stream");
  CHECK(algorithm_for({.n = 500, .length = 4}, Format::bin, {.ordered = false}) == "stream");
  CHECK(failure_of([&] { listed(large, {.algorithm = "product"}); }) == Error::Kind::invalid);
}

}  // namespace sumforge::testing
