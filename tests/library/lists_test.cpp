#include <numeric>

#include "catch.hpp"
#include "kernels/lists/model/reduced_problem.hpp"
#include "oracle.hpp"

namespace sumforge::testing {
namespace {

// For searches that take a moment, but would never end if they went astray.
constexpr std::chrono::seconds patience{30};

}  // namespace

TEST_CASE("each list kernel agrees with brute force") {
  Random random(5);
  int tables = 0;
  for (int round = 0; round < scaled_down(900); ++round) {
    const Query query = random.list_query(13);
    const Words expected = sorted(brute_force(query));
    for (const std::string& algorithm : list_kernels()) {
      CAPTURE(algorithm, query);
      const auto masks = listed_if_it_fits(query, {.algorithm = algorithm, .memory = 1 << 22});
      if (!masks) continue;
      tables += algorithm == "table" ? 1 : 0;
      REQUIRE(sorted(*masks) == expected);
      if (!query.length.min && !query.length.max) continue;
      REQUIRE(std::is_sorted(masks->begin(), masks->end(),
                             [](auto a, auto b) { return std::popcount(a) < std::popcount(b); }));
    }
  }
  CHECK(tables >= scaled_down(500));
}

TEST_CASE("lists are counted, sampled and ranked as brute force has it") {
  Random random(6);
  for (int round = 0; round < scaled_down(400); ++round) {
    const Query query = random.list_query(11);
    CAPTURE(query);
    const Words all = listed(query);
    REQUIRE(count(query) == brute_force(query).size());
    for (const By keys : all_keys) {
      REQUIRE(rows_of(query, keys) == brute_force_rows(query, keys));
    }
    if (all.empty()) continue;
    if (all.size() < 20) {
      Words drawn = sorted(sampled(query, 500, round));
      drawn.erase(std::unique(drawn.begin(), drawn.end()), drawn.end());
      REQUIRE(drawn == sorted(all));
    }
    const auto place = static_cast<std::size_t>(random.between(0, std::ssize(all) - 1));
    REQUIRE(rank(query, Subset({&all[place], 1}).positions()) == place);
    REQUIRE(listed(query, {.skip = place, .limit = 1}) == Words{all[place]});
  }
}

TEST_CASE("the list kernels agree where the work is cut into many jobs") {
  Query query = planted_list(7, 38, GENERATE(3000, 2'000'000), 9);
  const int variant = GENERATE(0, 1, 2, 3);
  if (variant == 1) query.length = {7, 9};
  if (variant == 2) query.tolerance = 3;
  if (variant == 3) std::fill_n(query.values.begin() + 20, 5, query.values[0]);
  query.distinct = variant == 3;
  CAPTURE(query);
  const std::string expected = written(query, {Format::digest}, {.algorithm = "table"});
  CHECK(expected.starts_with(count(query).to_string() + ' '));
  for (const std::string algorithm : {"mitm", variant == 1 ? "k-sum" : "auto", "dfs"}) {
    CAPTURE(algorithm);
    CHECK(written(query, {Format::digest}, {.algorithm = algorithm}) == expected);
    CHECK((listed(query, {.algorithm = algorithm, .limit = 300'000, .threads = 1}) ==
           listed(query, {.algorithm = algorithm, .limit = 300'000, .threads = 16})));
  }
}

TEST_CASE("meet in the middle takes sums beyond 64 bits, and more equal sums than a slab holds") {
  Query wide = planted_list(8, 36, INT64_MAX / 2, 17);
  CHECK(listed(wide, {.algorithm = "mitm"}) == Words{(1 << 17) - 1});

  Query equal{.values = std::vector<Decimal>(40, 1), .sum = 7};
  equal.values[0] = 2;
  CHECK(written(equal, {Format::digest}, {.algorithm = "mitm"}) ==
        written(equal, {Format::digest}, {.algorithm = "table"}));
}

TEST_CASE("auto picks the kernel that suits the list") {
  const auto chosen = [](const Query& query) {
    Stats stats;
    CHECK(!listed(query, {.limit = 1, .stats = &stats}).empty());
    return stats.algorithm;
  };
  CHECK(chosen(planted_list(9, 100, 5'000, 30)) == "table");
  CHECK(chosen(planted_list(9, 42, 1'000'000'000, 21)) == "mitm");
  CHECK(chosen(planted_list(9, 300, 1'000'000'000, 150)) == "core");
  Query few = planted_list(9, 500, 1'000'000'000'000, 4);
  few.length = 4;
  CHECK(chosen(few) == "k-sum");
}

TEST_CASE("the core search ends complete, over many choices of heavy items") {
  // A small budget keeps the core small.
  Query query = planted_list(13, 38, 20'000'000, GENERATE(6, 19));
  const int variant = GENERATE(0, 1, 2);
  if (variant == 1) query.length = {6, 19};
  if (variant == 2) query.tolerance = 40;
  CAPTURE(query);
  const Fingerprint expected = fingerprint_of(query, {.algorithm = "mitm"});
  CHECK(expected.subsets > 0);
  CHECK(fingerprint_of(query, {.algorithm = "core", .memory = 3 << 20}) == expected);
}

TEST_CASE("the first matches of a long, dense list come soon") {
  const std::uint32_t size = GENERATE(300, 1000);
  Query query = planted_list(14, size, std::int64_t{1} << 40, size * 2 / 5);
  if (GENERATE(false, true)) query.length = size * 2 / 5;
  Stats stats;
  const auto first =
      positions_of(listed(query, {.limit = 3, .time_limit = patience, .stats = &stats}), size);
  REQUIRE(first.size() == 3);
  CHECK(stats.algorithm == "core");
  for (const Positions& subset : first) {
    Units sum = 0;
    for (const std::uint32_t position : subset) sum += query.values[position - 1].units();
    CHECK(Decimal(sum, 0) == query.sum.min);
  }
}

TEST_CASE("Todd's list, whose sum allows one length, is searched at that length") {
  Query query;
  Units total = 0;
  for (int j = 1; j <= 80; ++j)
    total += query.values.emplace_back((Units{1} << 87) + (Units{1} << (6 + j)) + 1, 0).units();
  query.sum = Decimal(total / 2, 0);
  CHECK(listed(query, {.time_limit = patience}).empty());
}

TEST_CASE("a list of ten thousand values is searched") {
  Query query = planted_list(10, 10'000, 1'000'000'000'000'000, 2);
  query.length = {0, 2};
  CHECK(positions_of(listed(query), 10'000) == std::vector<Positions>{{1, 2}});
}

TEST_CASE("round amounts do not lead a search astray") {
  Query query = planted_list(11, 300, 100'000'000, 150);
  for (Decimal& value : query.values) value = Decimal(value.units() * 100, 0);
  query.values[7] = 5'000'000'001;
  query.sum = Decimal(query.sum.min->units() * 100 + 2, 0);
  Stats stats;
  const Options bounded{.limit = 1, .time_limit = patience, .stats = &stats};
  CHECK(listed(query, bounded).empty());
  CHECK(stats.explored < 1000);
  query.sum = Decimal(query.sum.min->units() - 1, 0);
  const Words found = listed(query, bounded);
  REQUIRE(!found.empty());
  CHECK(Subset(found).contains(8));
}

TEST_CASE("a problem is reduced") {
  using kernels::Item;
  const kernels::Problem problem{
      {{1000, 0}, {1010, 1}, {1030, 2}, {1040, 3}, {9000, 4}}, {0}, {2040, 2040}, {0, 5}};
  const auto pairs = reduce(problem, 2);
  REQUIRE(pairs);
  CHECK(pairs->size() == 4);
  CHECK((pairs->sums.lo == 4 && pairs->items.back().weight == 4));
  CHECK(!reduce(problem, 3));

  kernels::Problem nearly_all = problem;
  nearly_all.sums = {12080, 12080};
  CHECK(reduce(nearly_all, std::nullopt).value().size() <= 1);
}

TEST_CASE("hopeless work is announced, and a hopeless rank or skip refused") {
  using namespace std::chrono_literals;
  const Query query = planted_list(12, 300, INT64_MAX / 2, 100);
  std::string notice;
  const Options options{.time_limit = 200ms,
                        .on_notice = [&](std::string_view text) { notice = text; }};
  CHECK(failure_of([&] { listed(query, options); }) == Error::Kind::time_limit);
  CHECK(notice.ends_with("; --length or --limit would cut it short"));
  CHECK(failure_of([&] { count(query, options); }) == Error::Kind::time_limit);
  CHECK(notice.ends_with("; --length would cut it short"));
  Query of_one_length = query;
  of_one_length.length = 100;
  CHECK(failure_of([&] { sampled(of_one_length, 1, 1, options); }) == Error::Kind::time_limit);
  CHECK((notice.find("astronomic") != std::string::npos && notice.find("--") == std::string::npos));
  Positions planted(100);
  std::iota(planted.begin(), planted.end(), 1);
  CHECK(failure_of([&] { rank(query, planted); }) == Error::Kind::invalid);
  const Query dense = planted_list(12, 64, 1000, 30);
  CHECK(rank(dense, positions_of(listed(dense, {.skip = 7, .limit = 1}), 64).at(0)) == 7);
  CHECK(failure_of([&] { listed(query, {.skip = 1'000'000'000}); }) == Error::Kind::invalid);
}

TEST_CASE("gaps among 1..n lead the stream kernel into no dead ends") {
  Query query{.n = 400, .sum = {3002, 3003}};
  for (std::uint32_t element = 2; element <= query.n; ++element) {
    if (element % 3 != 0) query.exclude.push_back(element);
  }
  const Positions first =
      positions_of(listed(query, {.limit = 1, .time_limit = patience}), query.n).at(0);
  CHECK(std::accumulate(first.begin(), first.end(), 0U) == 3003);
}

}  // namespace sumforge::testing
