// The match that a long list gets before any solver is chosen.
#include "catch.hpp"
#include "engine/planning/checked_query.hpp"
#include "kernels/lists/model/break_search.hpp"
#include "multisets.hpp"

namespace sumforge::testing {

TEST_CASE("what is found near the break is a match, and without repeats one is always found") {
  Random random(92);
  int found = 0;
  for (int round = 0; round < scaled_down(1500); ++round) {
    Query query = random.list_query(10);
    query.length = {};
    const bool has_repeats = query.distinct || round % 2 == 0;
    const std::uint32_t most = round % 2 == 0 ? add_repeats(query, random) : 1;
    if (query.length.max) continue;
    CAPTURE(query);
    const engine::CheckedQuery checked(query);
    const auto reduced =
        checked.problem.hopeless() ? std::nullopt : reduce(checked.problem, std::nullopt);
    const auto match = reduced ? match_near_break(*reduced, 1 << 12) : std::nullopt;
    const std::vector<Uses> family = brute_force_uses(query, most);
    if (match) REQUIRE(std::ranges::count(family, uses_in(*match, query).at(0)) == 1);
    if (!has_repeats) REQUIRE(match.has_value() == !family.empty());
    found += match ? 1 : 0;
  }
  CHECK(found > scaled_down(300));
}

TEST_CASE("a listing that begins with an early match is complete, and has it once") {
  Random random(93);
  Query query{.sum = 3100};
  for (int i = 0; i < 1030; ++i) query.values.emplace_back(random.between(900, 2400));
  Stats stats;
  const Words first = listed(query, {.limit = 1, .stats = &stats});
  CHECK(stats.algorithm == "core");
  const Words all = listed(query, {.threads = 1});
  CHECK(std::equal(first.begin(), first.end(), all.begin()));
  CHECK((listed(query, {.threads = 3}) == all));
  CHECK(fingerprint_of(query) == fingerprint_of(query, {.algorithm = "table"}));
}

TEST_CASE("the best subset under a cap comes from a long list with no table") {
  const Query exact = planted_list(94, 20'000, 1'000'000, 7000);
  Query capped = exact;
  capped.nearest = exact.sum.max;
  capped.sum.min.reset();
  const Words best = listed(capped, {.limit = 1, .memory = 16 << 20});
  Units total = 0;
  const std::vector<Positions> subsets = positions_of(best, 20'000);
  for (const std::uint32_t position : subsets.at(0)) total += exact.values[position - 1].units();
  CHECK(Decimal(total, 0) == *exact.sum.max);
}

}  // namespace sumforge::testing
