// The subsets whose sum is closest to a target.
#include <numeric>

#include "catch.hpp"
#include "multisets.hpp"

namespace sumforge::testing {
namespace {

using namespace std::chrono_literals;

Nearest nearest_of(const Query& query, Options options = {}) {
  Nearest nearest;
  options.on_nearest = [&](const Nearest& found) { nearest = found; };
  options.limit = 0;
  listed(query, options);
  return nearest;
}

std::vector<Units> sorted_sums(std::span<const Units> values) {
  std::vector<Units> sums{0};
  for (const Units value : values) {
    const std::size_t size = sums.size();
    for (std::size_t i = 0; i < size; ++i) sums.push_back(sums[i] + value);
    std::inplace_merge(sums.begin(), sums.begin() + static_cast<std::ptrdiff_t>(size), sums.end(),
                       std::less());
  }
  return sums;
}

// By two sorted halves. The values are positive.
Units least_distance(const std::vector<Units>& values, Units target) {
  const std::vector<Units> left = sorted_sums(std::span(values).first(values.size() / 2));
  const std::vector<Units> right = sorted_sums(std::span(values).subspan(values.size() / 2));
  Units least = target;
  for (const Units sum : left) {
    const auto above = std::lower_bound(right.begin(), right.end(), target - sum);
    if (above != right.end()) least = std::min(least, sum + *above - target);
    if (above != right.begin()) least = std::min(least, target - sum - above[-1]);
  }
  return least;
}

Query too_hard_to_prove() {
  Random random(54);
  Query query{.nearest = Decimal::parse("4e28")};
  for (int i = 0; i < 90; ++i)
    query.values.emplace_back(Units{random.between(1, INT64_MAX - 1)} * 100'000'007 + i, 0);
  return query;
}

}  // namespace

TEST_CASE("the nearest subsets agree with brute force under every list kernel") {
  Random random(51);
  int ties = 0;
  for (int round = 0; round < scaled_down(500); ++round) {
    const bool repeats = round % 3 == 0;
    Query query = random.list_query(repeats ? 6 : 12);
    const std::uint32_t most = repeats ? add_repeats(query, random) : 1;
    add_target(query, random);
    const std::vector<Uses> expected = sorted(brute_force_uses(query, most));
    for (const std::string& algorithm : list_kernels()) {
      CAPTURE(query, algorithm);
      const auto words = listed_if_it_fits(query, {.algorithm = algorithm, .memory = 1 << 25});
      if (words) REQUIRE(sorted(uses_in(*words, query)) == expected);
    }
    CAPTURE(query);
    REQUIRE(rows_of(query, By::sum_length) == rows_from(expected, query, By::sum_length));
    const std::vector<Uses> draws = uses_in(sampled(query, 5, 1), query);
    REQUIRE(std::ssize(draws) == (expected.empty() ? 0 : 5));
    for (const Uses& drawn : draws) REQUIRE(std::ranges::binary_search(expected, drawn));
    ties += nearest_of(query).sums.size() == 2 ? 1 : 0;
  }
  CHECK(ties >= scaled_down(4));
}

TEST_CASE("the nearest subsets of {1..n} come in the stream order, with its ranks") {
  Random random(52);
  for (int round = 0; round < scaled_down(500); ++round) {
    Query query = random.query(round % 2 == 0 ? 6 : 11);
    const std::uint32_t most = round % 2 == 0 ? add_repeats(query, random) : 1;
    add_target(query, random);
    const std::vector<Uses> expected = brute_force_uses(query, most);
    CAPTURE(query);
    REQUIRE(uses_in(listed(query), query) == expected);
    if (!expected.empty()) REQUIRE(rank(query, members_of(expected.back())) == expected.size() - 1);
  }
}

TEST_CASE("a target alone bounds the uses of values of one sign") {
  Random random(55);
  for (int round = 0; round < scaled_down(200); ++round) {
    const int sign = random.one_in(2) ? 1 : -1;
    Query query{.nearest = Decimal(Units{sign} * random.between(-100, 600), 1),
                .repeat = any_number};
    for (int i = 0; i < 3; ++i) query.values.emplace_back(sign * random.between(5, 40));
    if (random.one_in(3)) query.length.min = random.between(0, 12);
    if (random.one_in(3)) (sign > 0 ? query.sum.min : query.sum.max) = sign * random.between(0, 60);
    if (random.one_in(3)) query.include = {2};
    CAPTURE(query);
    REQUIRE(sorted(uses_in(listed(query), query)) == sorted(brute_force_uses(query, 20)));
  }
}

TEST_CASE("searches of many jobs find the distance that two sorted halves do") {
  Random random(53);
  for (int round = 0; round < 16; ++round) {
    // Sums that crowd around multiples of a large number leave wide gaps.
    const std::int64_t offset = round % 2 == 0 ? 0 : 1'000'000'000'000'000;
    const char* const algorithm = round % 4 < 2 ? "mitm" : "dfs";
    Query query;
    for (int i = 0; i < (round % 4 < 2 ? 37 : 29); ++i)
      query.values.emplace_back(offset + random.between(1, 4'000'000'000'000));
    const std::vector<Units> values = values_of(query);
    const Units total = std::accumulate(values.begin(), values.end(), Units{0});
    const Units target =
        total / 2 - (round < 8 ? 0 : random.between(0, 9'000'000'000'000'000) % (total / 4));
    query.nearest = Decimal(target, 0);
    CAPTURE(query, algorithm);
    const Options options{.algorithm = algorithm, .threads = static_cast<unsigned>(1 + round % 3)};
    const Nearest nearest = nearest_of(query, options);
    REQUIRE(nearest.proved);
    REQUIRE(nearest.distance == Decimal(least_distance(values, target), 0));
    REQUIRE(listed(query, options).size() == nearest.sums.size());
  }
}

TEST_CASE("thousands of even values fill an odd cap but for one") {
  Random random(56);
  const std::int64_t largest = GENERATE(500, 500'000'000);
  Query query{.sum = {std::nullopt, 700 * largest + 1}, .nearest = 700 * largest + 1};
  for (int i = 0; i < 3000; ++i) query.values.emplace_back(2 * random.between(1, largest));
  const Nearest nearest = nearest_of(query, {.time_limit = 60s});
  CHECK(nearest.sums == std::vector<Decimal>{700 * largest});
  CHECK(nearest.distance == 1);
}

TEST_CASE("at the time limit, a listing gives the best subset so far and then fails") {
  const Query query = too_hard_to_prove();
  Nearest nearest{.proved = true};
  const Options options{.time_limit = 50ms,
                        .on_nearest = [&](const Nearest& found) { nearest = found; }};
  std::vector<Positions> given;
  const bool pulled = GENERATE(false, true);
  const BlockSink keep = [&](const Block& block) {
    for (std::size_t i = 0; i < block.size(); ++i) given.push_back(block[i].positions());
  };
  const auto take_all = [&] {
    if (pulled) {
      for (const Subset subset : Subsets(query, options)) given.push_back(subset.positions());
    } else {
      list(query, keep, options);
    }
  };
  CHECK(failure_of(take_all) == Error::Kind::time_limit);
  REQUIRE(given.size() == 1);
  Units sum = 0;
  for (const std::uint32_t position : given[0]) sum += query.values[position - 1].units();
  CHECK(!nearest.proved);
  CHECK(nearest.sums == std::vector{Decimal(sum, 0)});
  CHECK(failure_of([&] { count(query, options); }) == Error::Kind::time_limit);
  CHECK(failure_of([&] { nearest_of(query, options); }) == Error::Kind::time_limit);
}

TEST_CASE("with a further sum too, the time limit leaves a best sum") {
  Query query = too_hard_to_prove();
  FurtherSum& further = query.also.emplace_back(FurtherSum{.sum = 1'234'567});
  Random random(5);
  while (further.values.size() < query.values.size())
    further.values.emplace_back(random.between(1, 100'000));
  std::optional<Nearest> nearest;
  Words words;
  const Options options{.time_limit = scaled_down(5) == 5 ? 1s : 5s,
                        .on_nearest = [&](const Nearest& found) { nearest = found; }};
  CHECK(failure_of([&] { list(query, appender(words), options); }) == Error::Kind::time_limit);
  REQUIRE(nearest);
  CHECK(!nearest->proved);
  REQUIRE(!words.empty());
  query.nearest.reset();
  query.sum = nearest->sums.at(0);
  CHECK(
      contains(query, Subset(std::span(words).first((query.values.size() + 63) / 64)).positions()));
}

}  // namespace sumforge::testing
