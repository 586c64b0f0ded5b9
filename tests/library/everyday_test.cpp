// Questions on which a forecast is far off. Without its hedge, each would take minutes or for ever,
// so a generous time limit stands for "it does not stall".
#include <cmath>
#include <set>

#include "catch.hpp"
#include "multisets.hpp"

namespace sumforge::testing {
namespace {

using Whole = std::vector<std::int64_t>;

Options patiently(Options options = {}) {
  options.time_limit = std::chrono::seconds(60);
  return options;
}

Whole shop_prices(Random& random, std::size_t size, std::int64_t dearest, const Whole& cents) {
  Whole prices(size);
  for (std::int64_t& price : prices) {
    price = 100 * random.between(1, random.between(1, dearest));
    price += cents[random.between(0, std::ssize(cents) - 1)];
  }
  return prices;
}

Query query_for(const Whole& values, std::int64_t sum) {
  return {.values = {values.begin(), values.end()}, .sum = sum};
}

std::vector<Positions> first_matches(const Query& query, std::uint64_t limit,
                                     Options options = {}) {
  options.limit = limit;
  return positions_of(listed(query, patiently(options)),
                      static_cast<std::uint32_t>(query.values.size()));
}

std::int64_t total_at(const Whole& values, const Positions& positions) {
  std::int64_t sum = 0;
  for (const std::uint32_t position : positions) sum += values[position - 1];
  return sum;
}

// Counts the subsets with the sum, by length, with the textbook table.
std::map<std::size_t, double> counts_by_length(const Whole& values, std::int64_t sum) {
  std::vector<std::vector<double>> ways(values.size() + 1, std::vector<double>(sum + 1));
  ways[0][0] = 1;
  std::map<std::size_t, double> counts;
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (std::size_t length = i + 1; length > 0; --length) {
      double* const to = ways[length].data();
      const double* const from = ways[length - 1].data();
      for (std::int64_t part = values[i]; part <= sum; ++part) to[part] += from[part - values[i]];
    }
  }
  for (std::size_t length = 0; length < ways.size(); ++length) {
    if (ways[length][sum] > 0) counts[length] = ways[length][sum];
  }
  return counts;
}

// Returns 56 values of 28 digits, of which the first half are the only match.
Query one_match_of_long_values() {
  Random random(275);
  Query query;
  Units sum = 0;
  for (int i = 0; i < 56; ++i) {
    constexpr std::int64_t half = 100'000'000'000'000;
    const Units value = Units{random.between(1, half)} * half + random.between(1, half);
    query.values.emplace_back(value, 0);
    sum += i < 28 ? value : 0;
  }
  query.sum = Decimal(sum, 0);
  return query;
}

}  // namespace

TEST_CASE("prices with few endings give their first matches") {
  Random random(276);
  for (const Whole& cents : {Whole{99}, Whole{99, 0}, Whole{99, 99, 95, 49, 0}}) {
    const Whole prices = shop_prices(random, 600, 400, cents);
    Query query = query_for(prices, 1'500'037);
    for (const bool by_length : {false, true}) {
      CAPTURE(cents, by_length);
      if (by_length) query.length = {std::nullopt, 300};
      const std::vector<Positions> found = first_matches(query, 20);
      REQUIRE(std::set(found.begin(), found.end()).size() == 20);
      for (const Positions& subset : found) CHECK(total_at(prices, subset) == 1'500'037);
      CHECK((!by_length || std::ranges::is_sorted(found, {}, &Positions::size)));
      CHECK(first_matches(query, 10, {.skip = 7, .threads = 3}) ==
            std::vector(found.begin() + 7, found.begin() + 17));
    }
  }
}

TEST_CASE("prices are listed whole and shortest first, as a table of counts has them") {
  Random random(277);
  int matched = 0;
  for (int round = 0; round < scaled_down(40); ++round) {
    const Whole prices = shop_prices(random, random.between(30, 50), 20,
                                     random.one_in(2) ? Whole{99, 0} : Whole{99, 95, 49});
    const std::int64_t sum = random.between(2000, 6000);
    Query query = query_for(prices, sum);
    query.length = {1, std::nullopt};
    CAPTURE(query);
    const std::map<std::size_t, double> expected = counts_by_length(prices, sum);
    if (std::ranges::any_of(expected, [](const auto& row) { return row.second > 2e4; })) continue;
    const std::vector<Positions> found = first_matches(query, 1'000'000);
    REQUIRE(std::ranges::is_sorted(found, {}, &Positions::size));
    std::map<std::size_t, double> counts;
    for (const Positions& subset : std::set(found.begin(), found.end()))
      counts[subset.size()] += total_at(prices, subset) == sum ? 1 : HUGE_VAL;
    REQUIRE(counts == expected);
    matched += found.empty() ? 0 : 1;
  }
  CHECK(matched >= scaled_down(5));
}

TEST_CASE("a search at once gives the lengths that a search by length does, in their order") {
  for (std::uint64_t seed = 0; seed < static_cast<std::uint64_t>(scaled_down(10)); ++seed) {
    Query query = planted_list(seed, 36, 1'000'000'000, 18);
    query.length = {3 + seed, 19};
    const std::vector<Positions> found = first_matches(query, 1000);
    const std::vector<Positions> expected = first_matches(query, 1000, {.algorithm = "mitm"});
    CHECK(std::ranges::is_sorted(found, {}, &Positions::size));
    CHECK(std::multiset(found.begin(), found.end()) ==
          std::multiset(expected.begin(), expected.end()));
    CHECK(count(query) == expected.size());
  }
}

TEST_CASE("a family that a table is too large for is proved empty by every command") {
  Random random(278);
  Whole amounts = shop_prices(random, 100, 9'000'000, {0});
  const Query query = query_for(amounts, 10'000'000'050);
  CHECK(listed(query, patiently()).empty());
  CHECK(count(query, patiently()) == 0);
  CHECK(sampled(query, 1, 1, patiently()).empty());
  // Fifty, or 150, prices that end in .99 would make the cents, but no fifty are so cheap.
  amounts = shop_prices(random, 1000, 30'000, {99});
  for (std::int64_t& amount : amounts) amount += 110'000;
  CHECK(count(query_for(amounts, 5'000'050), patiently()) == 0);
}

TEST_CASE("a loose bound on a further sum does not stall the search") {
  Random random(279);
  const Whole prices = shop_prices(random, 200, 300, {99, 0});
  Whole quantities(prices.size());
  for (std::int64_t& quantity : quantities) quantity = random.between(1, 10);
  Query query = query_for(prices, 870'213);
  query.also = {{{quantities.begin(), quantities.end()}, {std::nullopt, 850}}};
  const std::vector<Positions> found = first_matches(query, 3);
  REQUIRE(found.size() == 3);
  for (const Positions& subset : found) {
    CHECK(total_at(prices, subset) == 870'213);
    CHECK(total_at(quantities, subset) <= 850);
  }
}

TEST_CASE("every command reaches the solver that a plain listing has") {
  if (std::ranges::count(algorithms(), "lattice") == 0) return;
  const Query plain = one_match_of_long_values();
  const Words expected{(std::uint64_t{1} << 28) - 1};
  Stats stats;
  const Options options = patiently({.stats = &stats});
  const auto check = [&](const Words& found) {
    CHECK(found == expected);
    CHECK(stats.algorithm == "lattice");
  };
  check(listed(plain, options));
  Query query = plain;
  for (const Range<std::int64_t>& length : {Range<std::int64_t>{1, std::nullopt}, {5, 30}}) {
    query.length = length;
    check(listed(query, options));
    CHECK(count(query, options) == 1);
  }
  check(listed({.values = plain.values, .nearest = plain.sum.min}, options));
  Words drawn;
  sample_unseeded(plain, 1, appender(drawn), options);
  check(drawn);
  MatchQuery one_target;
  one_target.items.values = plain.values;
  one_target.targets.values = {plain.sum.min.value_or(0)};
  const std::vector<Match> matches = match(one_target, options);
  CHECK(matches.at(0).status == Match::Status::only);
  CHECK(matches.at(0).items == positions_of(expected, 56).at(0));
}

TEST_CASE("a solver that cannot narrow finds the nearest sum by ranges") {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Query query = planted_list(seed, 24, 1'000'000'000'000, 12);
    query.nearest = Decimal(query.sum.min.value_or(0).units() + 900'000'011, 0);
    query.sum = {};
    const Words expected = listed(query, {.algorithm = "dfs"});
    REQUIRE(!expected.empty());
    for (const std::string& algorithm : list_kernels()) {
      CAPTURE(seed, algorithm);
      if (algorithm != "table") CHECK(listed(query, {.algorithm = algorithm}) == expected);
    }
  }
}

TEST_CASE("unseeded draws are uniform, from a table and from a listing") {
  for (const std::int64_t scale : {std::int64_t{1}, std::int64_t{1'000'000'007}}) {
    Query query{.sum = {12 * scale, 12 * scale + 8}, .length = {2, 4}, .distinct = true};
    for (const int value : {1, 2, 2, 3, 4, 5, 5, 7, 9})
      query.values.emplace_back(value * scale + (scale > 1 ? value % 2 : 0));
    const Words family = brute_force(query);
    Words drawn;
    sample_unseeded(query, 2000 * family.size(), appender(drawn));
    REQUIRE(drawn.size() == 2000 * family.size());
    // The bounds are nine standard deviations away.
    for (const std::uint64_t subset : family)
      CHECK(std::abs(std::ranges::count(drawn, subset) - 2000) < 400);
  }
}

TEST_CASE("a range of sums is counted without listing it") {
  Query query;
  for (const Units units : Whole{
           353347198164211,  645920000905433,  196347474081996,  240016452276478,  748600685707850,
           788995926096862,  998990907211883,  1063338336089258, 889879327756446,  2360157429256988,
           266773011111575,  611124780004861,  619817516961915,  97601443650100,   1127933415512493,
           76420147547956,   140241625939643,  612402926043946,  128958543451738,  912068621966396,
           394046738832688,  1146485312774605, 1264139957455179, 1106716105617755, 1389924126552732,
           1099042250491114, 355182741804989,  237367534245964,  1459524260266904, 657854548257887,
           753011509367408,  800966869514765,  1546278189830511, 1556966704509617, 927508126066883,
           906730574919589,  1296101094143684, 1227570231918076, 1048541969661324, 383029660629839})
    query.values.emplace_back(units, 15);
  query.sum = {Decimal(21'083'350'779'789'701, 15), std::nullopt};
  // The figure is from two sorted halves in NumPy.
  CHECK(count(query, patiently()) == 57'923'684'852);
  std::uint64_t total = 0;
  count_by(
      query, By::length, [&](const Tally& tally) { total += tally.count.words()[0]; }, patiently());
  CHECK(total == 57'923'684'852);
}

TEST_CASE("the sums under an exact further sum come from a table") {
  Query query{.also = {{.sum = 30}}};
  for (int row = 0; row < 60; ++row) {
    query.values.emplace_back(row % 2);
    query.also[0].values.emplace_back(1);
  }
  std::vector<std::uint64_t> counts;
  count_by(
      query, By::sum,
      [&](const Tally& tally) {
        CHECK(tally.sum == std::ssize(counts));
        counts.push_back(tally.count.words()[0]);
      },
      patiently());
  // A sum of k has k of the thirty ones and 30 - k of the thirty zeros.
  REQUIRE(counts.size() == 31);
  for (std::uint64_t k = 0, choices = 1; k <= 30; choices = choices * (30 - k) / (k + 1), ++k)
    CHECK(counts[k] == choices * choices);
}

TEST_CASE("a query names the fields that are set") {
  using Names = std::vector<std::string_view>;
  CHECK(fields_set({}).empty());
  CHECK(fields_set({.values = {1}, .tolerance = 2, .nearest = 0, .repeat_by_position = {2}}) ==
        Names{"values", "tolerance", "nearest", "repeat"});
}

}  // namespace sumforge::testing
