#include "catch.hpp"
#include "engine/planning/checked_query.hpp"
#include "kernels/lists/mitm/half_count.hpp"
#include "kernels/lists/model/relaxation.hpp"
#include "multisets.hpp"

namespace sumforge::testing {
namespace {

// Returns the choices of the items that meet the problem's sums and lengths, by trying them all.
Words subsets_by_trial(const kernels::Problem& problem) {
  Words found;
  const std::vector<kernels::ItemGroup> groups = groups_of(problem.items);
  const std::function<void(std::size_t, kernels::Mask, kernels::Sum, kernels::Length)> choose =
      [&](std::size_t next, const kernels::Mask& mask, kernels::Sum sum, kernels::Length length) {
        if (next == groups.size()) {
          if (problem.sums.contains(sum) && problem.lengths.contains(length) &&
              meets(problem.also, mask))
            found.push_back(mask[0]);
          return;
        }
        for (kernels::Length uses = 0; uses <= groups[next].copies; ++uses) {
          kernels::Mask more = mask;
          groups[next].flip(more, uses);
          choose(next + 1, more, sum + uses * groups[next].weight, length + uses);
        }
      };
  choose(0, problem.base, 0, 0);
  return sorted(found);
}

}  // namespace

TEST_CASE("presolve keeps every subset, and its lengths cover them all") {
  Random random(271);
  engine::Run run({});
  int emptied = 0;
  int shrunk = 0;
  for (int round = 0; round < scaled_down(2500); ++round) {
    const bool repeats = random.one_in(3);
    Query query = random.list_query(repeats ? 5 : 9);
    add_further_sums(query, random, repeats ? add_repeats(query, random) : 1);
    CAPTURE(query);
    const engine::CheckedQuery checked(query);
    if (checked.words() > 1 || checked.problem.uses() > 40) continue;
    const kernels::Presolved presolved = presolve(checked.problem, run);
    const Words expected = subsets_by_trial(checked.problem);
    REQUIRE(subsets_by_trial(presolved.problem) == expected);
    for (const std::uint64_t mask : expected) {
      const kernels::Length length =
          checked.length_of({&mask, 1}) - checked.base_length - presolved.decided_length;
      REQUIRE(presolved.lengths.contains(length));
      REQUIRE(presolved.sieve.allows(length));
    }
    emptied += presolved.problem.hopeless() && !checked.problem.hopeless() ? 1 : 0;
    shrunk += !expected.empty() && presolved.problem.size() < checked.problem.size() ? 1 : 0;
  }
  CHECK(emptied > scaled_down(20));
  CHECK(shrunk > scaled_down(100));
}

TEST_CASE("the relaxation sees what no single sum shows") {
  engine::Run run({});
  Query query{.sum = 100'000, .also = {{.sum = 20'000}}};
  for (int row = 1; row <= 200; ++row) {
    query.values.emplace_back(100 * row);
    query.also[0].values.emplace_back((row % 2 == 0 ? 19 : 7) * row);
  }
  const auto implied = [&] {
    return implications_of_sums(engine::CheckedQuery(query).problem, run);
  };
  // No row has a tax above 19%.
  CHECK(implied().lengths.empty());
  // At just 19%, no row at 7% can take part.
  query.also[0].sum = 19'000;
  const kernels::Implications at_the_top = implied();
  REQUIRE(!at_the_top.lengths.empty());
  for (std::size_t i = 0; i < 200; ++i) CHECK(at_the_top.uses[i].hi == (i % 2 == 0 ? 0 : 1));
  // The six heaviest rows are the fewest that reach the sum.
  CHECK(at_the_top.lengths.lo == 6);
}

TEST_CASE("the sieve allows every length that prices can have, and few others") {
  Random random(272);
  engine::Run run({});
  int possible = 0;
  int allowed = 0;
  for (int round = 0; round < scaled_down(150); ++round) {
    const std::array cents{99, 99, 95, 49, 0};
    const std::int64_t kinds = random.between(1, 5);
    const std::int64_t sum = random.between(500, 12'000);
    Query query{.sum = sum};
    // Bit k of an entry tells whether k of the prices make that sum.
    std::vector<std::uint64_t> lengths(sum + 1);
    lengths[0] = 1;
    for (int i = 0; i < 50; ++i) {
      const std::int64_t price =
          100 * random.between(1, 6) + cents.at(random.between(0, kinds - 1));
      query.values.emplace_back(price);
      for (std::int64_t part = sum; part >= price; --part)
        lengths[part] |= lengths[part - price] << 1;
    }
    CAPTURE(query);
    const kernels::Presolved presolved = presolve(engine::CheckedQuery(query).problem, run);
    for (int length = 0; length <= 50; ++length) {
      const bool is_possible = (lengths[sum] >> length & 1) != 0;
      const bool is_allowed = presolved.lengths.contains(length) && presolved.sieve.allows(length);
      REQUIRE((is_allowed || !is_possible));
      possible += is_possible ? 1 : 0;
      allowed += is_allowed ? 1 : 0;
    }
  }
  CHECK(possible > scaled_down(100));
  CHECK(allowed < possible * 11 / 10);
}

TEST_CASE("two sorted halves count as brute force does, in any memory") {
  Random random(273);
  for (int round = 0; round < scaled_down(1500); ++round) {
    const bool repeats = random.one_in(3);
    Query query = random.list_query(repeats ? 6 : 12);
    const std::uint32_t most = repeats ? add_repeats(query, random) : 1;
    CAPTURE(query);
    engine::Run run({.memory = std::uint64_t{1} << random.between(5, 14)});
    const kernels::Problem problem = engine::CheckedQuery(query).problem;
    mpz_class count;
    const auto add = [&](std::optional<kernels::Length> length) {
      if (const auto reduced = reduce(problem, length)) count += count_by_halves(*reduced, run);
    };
    for (kernels::Length length = problem.lengths.lo;
         problem.by_length && length <= problem.lengths.hi; ++length)
      add(length);
    if (!problem.by_length && !problem.hopeless()) add(std::nullopt);
    REQUIRE(count == brute_force_uses(query, most).size());
  }
}

}  // namespace sumforge::testing
