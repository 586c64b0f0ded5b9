#include "catch.hpp"
#include "oracle.hpp"
#include "scratch.hpp"

namespace sumforge::testing {
namespace {

Verdict verdict_on(const Query& query, Format format, const std::string& bytes,
                   const Options& options = {}) {
  const Scratch scratch;
  return verify(query, {format}, {scratch.write("listing", bytes)}, options);
}

}  // namespace

TEST_CASE("verify passes brute force's listing in any order, and no damaged one") {
  Random random(13);
  int enumerated = 0;  // verify gives a notice when it has to list the family
  const Options counting_notices{.on_notice = [&](std::string_view) { ++enumerated; }};
  for (int round = 0; round < scaled_down(600); ++round) {
    const Query query = round % 2 == 0 ? random.query(14) : random.list_query(12);
    if (query.n == 0 && query.values.empty()) continue;
    CAPTURE(query);
    Words masks = brute_force(query);
    std::shuffle(masks.begin(), masks.end(), std::mt19937(round));
    REQUIRE(verdict_on(query, Format::bin, bytes_of(masks), counting_notices).difference.empty());
    REQUIRE(verdict_on(query, Format::text, written(query, {})).difference.empty());
    if (masks.size() < 2) continue;

    std::vector<Words> damaged(4, masks);
    damaged[0].pop_back();
    damaged[1].push_back(masks[0]);
    damaged[2][0] = masks[1];
    damaged[3][0] ^= std::uint64_t{1} << random.between(0, 15);
    for (const Words& listing : damaged)
      REQUIRE(!verdict_on(query, Format::bin, bytes_of(listing)).whole);
  }
  CHECK(enumerated >= scaled_down(5));
  CHECK(enumerated < 100);
}

TEST_CASE("verify says what is wrong") {
  const Query query{.n = 5, .sum = 5};
  const auto difference = [&](const std::string& text) {
    return verdict_on(query, Format::text, text).difference;
  };
  CHECK(difference("5\r\n4  1\r\n2 3").empty());
  CHECK(difference("5\n1 4\n2 3\n\n \n").empty());
  CHECK(difference("5\n\n1 4\n2 3\n").ends_with("line 2: it has sum 0 and length 0"));
  CHECK(difference("5\n1 3\n2 3\n").ends_with("line 2: it has sum 4 and length 2"));
  CHECK(difference("5\n1 4\n2 x\n").ends_with("line 3: 'x' is not in the set"));
  CHECK(difference("1 2 2\n").ends_with("line 1: it holds '2' too often"));
  CHECK(difference("5\n1 4\n").ends_with("1 too few"));
  CHECK(difference("5\n1 4\n1 4\n").find("fingerprint") != std::string::npos);
  CHECK(verdict_on(query, Format::bin, bytes_of({16, 9}) + "\6")
            .difference.ends_with("record 3: the file ends within it"));
}

TEST_CASE("under distinct, verify takes only the earliest of equal values") {
  const Query query{.values = {5, 4, 5, 9}, .sum = 9, .distinct = true};
  const Scratch folder;
  const auto difference = [&](const Query& of, const Layout& layout, const std::string& bytes) {
    folder.write("listing", bytes);
    return verify(of, layout, {folder.path() / "listing"}).difference;
  };
  const Layout positions{Format::text, Show::positions};
  CHECK(difference(query, positions, "1 2\n4\n").empty());
  CHECK(difference(query, positions, "4\n2 3\n")
            .ends_with("line 2: it holds position 3 but not the equal, earlier position 1"));
  CHECK(!difference(query, {Format::bin}, bytes_of({6, 8})).empty());
  const Query twice{.values = {3, 3}, .sum = 9, .distinct = true, .repeat = 2};
  CHECK(difference(twice, positions, "1 1 2\n").empty());
  CHECK(!difference(twice, positions, "1 2 2\n").empty());
}

TEST_CASE("verify reads wide masks and long files") {
  for (const Query& query :
       {Query{.n = 130, .sum = 70, .include = {3}}, Query{.n = 700, .sum = 701, .length = {2, 3}},
        Query{.n = 300, .sum = 45120}, Query{.n = 24, .sum = 150}}) {
    for (const Format format : {Format::text, Format::bin}) {
      CAPTURE(query);
      const Verdict verdict = verdict_on(query, format, written(query, {format}));
      CHECK(verdict.whole);
      CHECK(count(query) == verdict.subsets);
    }
  }
}

TEST_CASE("shards of 1..n are equal, and together the whole run") {
  Random random(14);
  for (int round = 0; round < scaled_down(200); ++round) {
    const Query query = random.query(13);
    const Layout layout{static_cast<Format>(random.between(0, 3))};
    const auto shards = static_cast<std::uint64_t>(random.between(1, 9));
    CAPTURE(query, shards);
    std::string joined;
    const std::uint64_t fair = brute_force(query).size() / shards;
    for (std::uint64_t index = 0; index < shards; ++index) {
      const std::uint64_t size =
          write(query, layout, [&](std::string_view more) { joined += more; },
                {.shard = {index, shards}});
      REQUIRE((size == fair || size == fair + 1));
    }
    REQUIRE(joined == written(query, layout));
  }
}

TEST_CASE("shards of a list are disjoint and complete at any number of threads") {
  Random random(15);
  Query query{.sum = 1'000'000'000};
  for (int i = 0; i < 42; ++i) query.values.emplace_back(random.between(1, 100'000'000));
  const std::string algorithm = GENERATE("auto", "mitm", "dfs");
  Words joined;
  for (unsigned index = 0; index < 3; ++index) {
    const Words part =
        listed(query, {.algorithm = algorithm, .shard = {index, 3}, .threads = 1 + 2 * index});
    CHECK(!part.empty());
    joined.insert(joined.end(), part.begin(), part.end());
  }
  CHECK((sorted(joined) == sorted(listed(query))));
}

}  // namespace sumforge::testing
