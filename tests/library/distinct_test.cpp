// Counting by element and sampling where equal values are not told apart.
#include <gmpxx.h>

#include <map>
#include <numeric>

#include "catch.hpp"
#include "engine/search/driver.hpp"
#include "kernels/lists/released/list_ranks.hpp"
#include "oracle.hpp"

namespace sumforge::testing {
namespace {

// Few different values, so that the groups of equal ones are large.
Query with_many_ties(Random& random, std::uint32_t longest) {
  Query query = random.list_query(longest);
  const std::int64_t kinds = random.between(1, std::ssize(query.values));
  for (Decimal& value : query.values) value = query.values[random.between(0, kinds - 1)];
  query.distinct = true;
  return query;
}

// Three of each of 1..60.
Query vast_family() {
  Query query{.sum = 2700, .distinct = true};
  for (int i = 0; i < 180; ++i) query.values.emplace_back(i % 60 + 1);
  return query;
}

// The ways to make `sum` from up to three of each of 1..60, with at least `least` of `value`.
mpz_class ways_with(std::size_t sum, std::size_t value, std::size_t least) {
  std::vector<mpz_class> ways(sum + 1);
  ways[0] = 1;
  for (std::size_t part = 1; part <= 60; ++part) {
    std::vector<mpz_class> next(sum + 1);
    for (std::size_t uses = part == value ? least : 0; uses <= 3; ++uses) {
      for (std::size_t s = uses * part; s <= sum; ++s) next[s] += ways[s - uses * part];
    }
    ways = std::move(next);
  }
  return ways.back();
}

}  // namespace

TEST_CASE("frequencies among tied values agree with brute force") {
  Random random(21);
  int from_tables = 0;
  for (int round = 0; round < scaled_down(600); ++round) {
    const Query query = with_many_ties(random, 11);
    CAPTURE(query);
    Stats stats;
    for (const By keys : {By::element, By::sum_element})
      REQUIRE(rows_of(query, keys, {.stats = &stats}) == brute_force_rows(query, keys));
    from_tables += stats.explored == 0 && stats.subsets > 1 ? 1 : 0;
  }
  CHECK(from_tables >= scaled_down(100));
}

TEST_CASE("a rank found by counting is that place in the listing") {
  Random random(22);
  std::map<std::string_view, int> solvers;
  std::int64_t checked = 0;
  for (int round = 0; round < scaled_down(1200); ++round) {
    const Query query = round % 2 == 0 ? with_many_ties(random, 14) : random.list_query(11);
    CAPTURE(query);
    engine::Run run({});
    const engine::CheckedQuery family(query);
    kernels::ListPlanner planner = engine::planner_for_seeded_draws(family, run);
    const auto [cost, as_listed] = unranking_cost(planner);
    if (cost.bytes > 1e6 || !as_listed) continue;
    ++solvers[kernels::ListSearch(planner).cost().solver->name];
    Words expected;
    const auto keep = [&](const Block& block) {
      expected.insert(expected.end(), block.words.begin(), block.words.end());
      return true;
    };
    list_for(family, engine::Purpose::seeded_draws, kernels::unlimited, keep, run);
    std::reverse(expected.begin(), expected.end());
    std::vector<mpz_class> ranks(expected.size());
    std::iota(ranks.rbegin(), ranks.rend(), 0);
    Words found;
    for (const kernels::Mask& subset : kernels::ListUnranker(planner).unrank(ranks))
      found.push_back(subset[0]);
    REQUIRE(found == expected);
    checked += std::ssize(found);
  }
  CHECK(checked >= scaled_down(10'000));
  CHECK(solvers["dfs"] >= scaled_down(50));
  CHECK(solvers["table"] >= scaled_down(50));
}

TEST_CASE("a family of multisets too vast to list is counted by element and sampled") {
  const Query query = vast_family();
  const Options bounded{.time_limit = std::chrono::seconds(60)};
  std::map<std::uint32_t, mpz_class> frequency;
  count_by(
      query, By::element, [&](const Tally& row) { frequency[row.element] = row.count.to_string(); },
      bounded);
  REQUIRE(frequency.size() == 180);
  for (const std::uint32_t position : {1, 61, 121, 37, 97, 180})
    CHECK(frequency[position] == ways_with(2700, (position - 1) % 60 + 1, (position - 1) / 60 + 1));

  constexpr double draws = 2000;
  std::map<std::uint32_t, double> seen;
  for (const Positions& subset : positions_of(sampled(query, 2000, 1, bounded), 180)) {
    std::uint32_t sum = 0;
    for (const std::uint32_t position : subset) {
      sum += (position - 1) % 60 + 1;
      ++seen[position];
    }
    REQUIRE(sum == 2700);
  }
  const double all = ways_with(2700, 0, 0).get_d();
  for (const auto& [position, holders] : frequency)
    CHECK(std::abs(seen[position] - draws * holders.get_d() / all) < 5 * std::sqrt(draws / 4));
}

TEST_CASE("large tied values are sampled without listing where any sum will do") {
  Random random(23);
  Query query{.distinct = true};
  const int pairs = GENERATE(28, 60);
  for (int i = 0; i < pairs; ++i) query.values.resize(2 * i + 2, random.between(1, INT64_MAX / 2));
  if (GENERATE(false, true)) query.length = 20;
  Stats stats;
  const Words drawn =
      sampled(query, 50, 1, {.time_limit = std::chrono::seconds(60), .stats = &stats});
  CHECK(stats.explored == 0);
  const auto subsets = positions_of(drawn, static_cast<std::uint32_t>(query.values.size()));
  REQUIRE(subsets.size() == 50);
  for (const Positions& subset : subsets) {
    if (query.length.min) CHECK(std::ssize(subset) == *query.length.min);
    for (const std::uint32_t position : subset)  // a second copy comes with the first
      REQUIRE(
          (position % 2 == 1 || std::binary_search(subset.begin(), subset.end(), position - 1)));
  }
}

}  // namespace sumforge::testing
