#include <map>
#include <numeric>
#include <set>

#include "catch.hpp"
#include "engine/planning/checked_query.hpp"
#include "engine/runtime/run.hpp"
#include "keep_all.hpp"
#include "kernels/consecutive/searches/backtrack.hpp"
#include "kernels/consecutive/searches/bucket.hpp"
#include "kernels/consecutive/searches/frequency.hpp"
#include "kernels/consecutive/searches/local_search.hpp"
#include "oracle.hpp"

namespace sumforge::testing {
namespace {

constexpr std::array search_names{"backtrack", "bucket", "max-fd", "min-fd", "ls-max", "ls-min"};

// A kernel by itself on a whole sum, as the paper runs it.
Words whole_sum(const kernels::Search& search, std::uint32_t n, std::int64_t sum) {
  KeepAll out(1);
  engine::Run run({});
  search.run({engine::CheckedQuery({.n = n}).problem, sum, std::nullopt, run}, out);
  return out.all;
}

// Checks that the listing is runs of these sizes, each the rest of the subsets with its element.
void check_picks(const Words& masks, const std::vector<std::pair<int, std::size_t>>& picks) {
  std::size_t first = 0;
  for (const auto& [element, size] : picks) {
    for (std::size_t i = first; i < masks.size(); ++i) {
      CHECK(Subset({&masks[i], 1}).contains(element) == (i < first + size));
    }
    first += size;
  }
  CHECK(first == masks.size());
}

}  // namespace

TEST_CASE("the searches find every class of n up to 14") {
  for (std::uint32_t n = 0; n <= 14; ++n) {
    std::map<std::pair<int, int>, Words> classes;
    for (const std::uint64_t mask : brute_force({.n = n})) {
      const Positions elements = Subset({&mask, 1}).positions();
      classes[{std::accumulate(elements.begin(), elements.end(), 0U), std::popcount(mask)}]
          .push_back(mask);
    }
    for (const auto& [key, expected] : classes) {
      for (const char* name : search_names) {
        const Query query{.n = n, .sum = key.first, .length = key.second};
        CAPTURE(name, query);
        REQUIRE(sorted(listed(query, {.algorithm = name, .threads = 1})) == expected);
      }
    }
  }
}

TEST_CASE("the searches answer any query") {
  Random random(4);
  for (int round = 0; round < scaled_down(300); ++round) {
    const Query query = random.query(11);
    const Words expected = sorted(brute_force(query));
    for (const char* name : search_names) {
      CAPTURE(name, query);
      REQUIRE(sorted(listed(query, {.algorithm = name})) == expected);
    }
  }
}

TEST_CASE("each search also runs on a whole sum") {
  using namespace kernels;
  for (const Search* search : {&backtracking, &basic_bucket, &max_frequency, &min_frequency,
                               &local_from_maximal, &local_from_minimal}) {
    for (std::int64_t sum = 0; sum <= 56; ++sum) {
      REQUIRE(sorted(whole_sum(*search, 10, sum)) == brute_force({.n = 10, .sum = sum}));
    }
  }
}

TEST_CASE("bucket ends where simpler repairs of it cycle") {
  const auto [n, sum] = GENERATE(std::pair{9U, 27}, std::pair{17U, 101}, std::pair{20U, 85});
  const Words expected = brute_force({.n = n, .sum = sum});
  CHECK(sorted(whole_sum(kernels::basic_bucket, n, sum)) == expected);
  CHECK(sorted(listed({.n = n, .sum = sum}, {.algorithm = "bucket"})) == expected);
}

TEST_CASE("the frequency searches pick as the paper's rule says") {
  check_picks(whole_sum(kernels::min_frequency, 10, 15),
              {{10, 3}, {9, 4}, {8, 5}, {7, 4}, {2, 2}, {4, 1}, {6, 1}});
  check_picks(whole_sum(kernels::max_frequency, 10, 15), {{2, 9}, {5, 5}, {8, 3}, {4, 2}, {9, 1}});
}

TEST_CASE("the frequency searches are exact beyond 2^64 subsets") {
  const Query query{.n = 84, .sum = 1785, .length = 42};
  REQUIRE(!count(query).to_uint64());
  const auto subsets = positions_of(listed(query, {.algorithm = "min-fd", .limit = 3}), 84);
  REQUIRE(std::set(subsets.begin(), subsets.end()).size() == 3);
  for (const Positions& subset : subsets) {
    CHECK(subset.size() == 42);
    CHECK(std::accumulate(subset.begin(), subset.end(), 0U) == 1785);
  }
}

TEST_CASE("the extreme subsets are the paper's, and the lexicographic ends of each class") {
  const std::vector<std::tuple<int, Positions, Positions>> paper{
      {5, {2, 3}, {1, 4}},       {6, {2, 4}, {1, 5}},       {7, {3, 4}, {2, 5}},
      {8, {1, 3, 4}, {1, 2, 5}}, {9, {2, 3, 4}, {1, 3, 5}}, {10, {2, 3, 5}, {1, 4, 5}}};
  for (const auto& [sum, maximal, minimal] : paper) {
    CHECK(maximal_subset(5, sum, std::ssize(maximal)) == maximal);
    CHECK(minimal_subset(5, sum, std::ssize(minimal)) == minimal);
  }
  for (std::int64_t sum = -1; sum <= 46; ++sum) {
    for (std::int64_t length = 0; length <= 10; ++length) {
      const std::vector<Positions> all = partitions(9, sum, length);
      const auto [first, last] = std::minmax_element(all.begin(), all.end());
      REQUIRE(minimal_subset(9, sum, length) ==
              (all.empty() ? std::nullopt : std::optional(*first)));
      REQUIRE(maximal_subset(9, sum, length) ==
              (all.empty() ? std::nullopt : std::optional(*last)));
    }
  }
  CHECK(failure_of([] { maximal_subset(5, 3, -1); }) == Error::Kind::invalid);
}

TEST_CASE("a local search starts from its seed") {
  for (const auto& [name, seed] :
       {std::pair{"ls-max", Positions{6, 7, 8}}, {"ls-min", {2, 9, 10}}}) {
    const auto found =
        positions_of(listed({.n = 10, .sum = 21, .length = 3}, {.algorithm = name}), 10);
    CHECK(found.size() == 7);
    CHECK(found.front() == seed);
  }
}

TEST_CASE("the searches work above 64 elements, with the same bytes at any number of threads") {
  for (const std::string name : search_names) {
    const Query query = name == "backtrack" ? Query{.n = 70, .sum = {65, 66}}
                                            : Query{.n = 130, .sum = {131, 132}, .length = {1, 3}};
    CAPTURE(name);
    CHECK(written(query, {Format::digest}, {.algorithm = name}) ==
          written(query, {Format::digest}));
    CHECK((listed(query, {.algorithm = name, .threads = 1}) ==
           listed(query, {.algorithm = name, .threads = 16, .memory = 1 << 24})));
  }
}

TEST_CASE("backtracking explores all that does not exceed the sum, and one element more") {
  Stats stats;
  listed({.n = 3, .sum = 2}, {.algorithm = "backtrack", .stats = &stats});
  CHECK(stats.explored == 7);  // all but {1, 2, 3}
}

TEST_CASE("a search too large is refused, and one too long is stopped") {
  using namespace std::chrono_literals;
  for (const char* name : {"bucket", "ls-max", "ls-min"}) {
    CHECK(failure_of([&] { listed({.n = 60, .sum = 900}, {.algorithm = name}); }) ==
          Error::Kind::memory);
  }
  for (const char* name : search_names) {
    CHECK(failure_of([&] {
            listed({.n = 31, .sum = {240, 250}}, {.algorithm = name, .time_limit = 50ms});
          }) == Error::Kind::time_limit);
  }
}

}  // namespace sumforge::testing
