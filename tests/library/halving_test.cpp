// Counts with vast sums and many repeats: Bostan and Mori's halving, and the partition numbers.
#include "catch.hpp"
#include "engine/counting/by_halving.hpp"
#include "engine/runtime/run.hpp"
#include "multisets.hpp"

namespace sumforge::testing {
namespace {

constexpr Units trillion = 1'000'000'000'000;

std::string by_halving(const Query& query) {
  engine::Run run({.threads = 1});
  return engine::halving_for(engine::WholeQuery(query)).value().count(run).get_str();
}

// The rows by sum always come from a table.
std::string by_table(const Query& query) {
  mpz_class total;
  count_by(query, By::sum, [&](const Tally& row) { total += mpz_class(row.count.to_string()); });
  return total.get_str();
}

Query few_values_with_many_uses(Random& random) {
  const std::int64_t scale = (random.one_in(4) ? -1 : 1) * (random.one_in(4) ? 6 : 1);
  Query query{.distinct = random.one_in(3)};
  bool is_limited = true;
  for (std::int64_t i = random.between(1, 6); i > 0; --i) {
    const bool is_any = random.one_in(2);
    is_limited &= !is_any;
    query.values.emplace_back(scale * random.between(is_any ? 1 : -4, 12));
    query.repeat_by_position.push_back(is_any ? any_number : random.between(1, 60));
  }
  query.values.emplace_back(scale * 7);
  query.repeat_by_position.push_back(random.between(1, 30));
  const Decimal near = scale * random.between(-30, 400) + random.between(0, 1);
  const Decimal far(near.units() + (random.one_in(2) ? 0 : scale * random.between(0, 50)), 0);
  query.sum = scale > 0 ? Range<Decimal>{near, far} : Range<Decimal>{far, near};
  if (random.one_in(5)) (scale > 0 ? query.sum.min : query.sum.max).reset();
  if (is_limited && random.one_in(2)) (scale > 0 ? query.sum.max : query.sum.min).reset();
  if (random.one_in(4)) query.include = {1};
  if (random.one_in(4) && query.values.size() > 2) query.exclude = {2};
  return query;
}

}  // namespace

TEST_CASE("halving agrees with the tables, whatever the limits, signs and ranges") {
  Random random(91);
  for (int round = 0; round < scaled_down(1500); ++round) {
    const Query query = few_values_with_many_uses(random);
    CAPTURE(query);
    REQUIRE(by_halving(query) == by_table(query));
  }
}

TEST_CASE("a count has no limit on the uses") {
  // The partitions of s into parts up to 3 are the whole number nearest to (s + 3)^2 / 12.
  const mpz_class sum("1000000000000000000000000000007");
  const mpz_class nearest = ((sum + 3) * (sum + 3) + 6) / 12;
  Stats stats;
  const Query parts{.n = 3, .sum = Decimal::parse(sum.get_str()), .repeat = any_number};
  CHECK(count(parts, {.stats = &stats}).to_string() == nearest.get_str());
  CHECK(stats.algorithm == "halving");
  CHECK(is_refused(parts));

  // Two dice with the faces 0 to a trillion make each sum up to that in one more way than the last.
  Query dice{.values = {1, 1}, .sum = Decimal(trillion + 5, 0), .repeat = trillion};
  CHECK(count(dice).to_string() == "999999999996");
  dice.sum = {};
  CHECK(count(dice).to_string() == "1000000000002000000000001");
  // A reader stores this for any larger limit, so it is not taken for an exact one.
  CHECK(failure_of([] { count({.values = {1}, .repeat = any_number - 1}); }) ==
        Error::Kind::invalid);
  CHECK(count({.values = {0, 0}, .repeat = trillion - 1}).to_string() ==
        "1000000000000000000000000");
  dice.length = {5, std::nullopt};
  CHECK(failure_of([&] { count(dice); }) == Error::Kind::invalid);
}

TEST_CASE("the pentagonal recurrence gives the partition numbers") {
  // This is Hardy and Ramanujan's example, which MacMahon computed.
  CHECK(count({.n = 200, .sum = 200, .repeat = any_number}).to_string() == "3972999029388");
  CHECK(count({.n = 1000, .sum = 1000, .repeat = any_number}).to_string() ==
        "24061467864032622473692149727991");
  // Ramanujan's congruence holds for every sum that is 6 more than a multiple of 11.
  const Query large{.n = 9906, .sum = 9906, .repeat = any_number};
  CHECK(mpz_class(count(large).to_string()) % 11 == 0);
  const Query with_gaps{
      .n = 290, .sum = Range<Decimal>{250, 300}, .exclude = {1, 7, 64}, .repeat = any_number};
  CHECK(count(with_gaps).to_string() == by_halving(with_gaps));
}

}  // namespace sumforge::testing
