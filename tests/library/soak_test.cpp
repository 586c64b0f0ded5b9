// Every algorithm against another, at random thread counts, budgets and windows, on families large
// enough to be shared among threads. SUMFORGE_SOAK=ROUNDS makes it longer.
#include "catch.hpp"
#include "scores.hpp"

namespace sumforge::testing {
namespace {

constexpr int usual_soak_rounds = 140;

std::uint32_t largest_n_for(const std::string& algorithm) {
  if (algorithm == "bucket" || algorithm == "backtrack") return 14;
  return algorithm.ends_with("dg") || algorithm == "stream" ? 21 : 17;
}

Words pulled(const Query& query, const Options& options) {
  Words masks;
  for (const Subset subset : Subsets(query, options)) masks.push_back(subset.words()[0]);
  return masks;
}

// Every mask here has one word.
Words by_another_algorithm(const Query& query, const std::string& name, bool by_list_kernel) {
  if (!by_list_kernel || (query.n == 0 && query.values.empty()))
    return listed(query, {.algorithm = name == "stream" && !by_list_kernel ? "ldg" : "stream"});
  return listed(as_list(query), {.algorithm = name == "dfs" ? "mitm" : "dfs"});
}

}  // namespace

TEST_CASE("all algorithms agree at any threads, budget and window") {
  const std::vector<std::string> names = algorithms();
  const auto first_for_lists = std::find(names.begin(), names.end(), "table");
  int refused = 0;
  const int rounds = soak_rounds(usual_soak_rounds);
  for (int round = 0; round < rounds; ++round) {
    Random random(1000 + round);
    const auto name = names.begin() + round % std::ssize(names);
    const bool is_list = name >= first_for_lists || *name == "auto";
    const bool repeats = (is_list || *name == "stream") && random.one_in(2);
    Query query = is_list ? random.list_query(repeats ? 11 : 20)
                          : random.query(repeats ? 11 : largest_n_for(*name));
    if (repeats) add_repeats(query, random);
    if (random.one_in(3)) add_target(query, random);
    Options options{
        .algorithm = *name, .threads = 1, .memory = std::uint64_t{1} << random.between(16, 28)};
    CAPTURE(round, *name, query, options.memory);

    Words all;
    if (const auto failure = failure_of([&] { all = listed(query, options); })) {
      REQUIRE(failure == Error::Kind::memory);
      ++refused;
      continue;
    }
    REQUIRE(count(query) == all.size());
    REQUIRE((sorted(all) == sorted(by_another_algorithm(query, *name, is_list || repeats))));

    options.threads = static_cast<unsigned>(random.between(2, 16));
    REQUIRE((listed(query, options) == all));
    const std::int64_t skip = random.between(0, std::ssize(all));
    const std::int64_t limit = random.between(0, std::ssize(all) - skip);
    options.skip = skip;
    options.limit = limit;
    REQUIRE((pulled(query, options) == window_of(all, skip, limit)));
  }
  CHECK(refused < rounds / 5 + 1);
}

TEST_CASE("groups, a modulus and best first agree with brute force, alone and together") {
  const std::vector<std::string> names = list_kernels();
  for (int round = 0; round < soak_rounds(scaled_down(3 * usual_soak_rounds)); ++round) {
    Random random(3000 + round);
    const bool repeats = random.one_in(3);
    Query query =
        random.one_in(5) ? random.query(repeats ? 7 : 14) : random.list_query(repeats ? 7 : 14);
    if (random.one_in(3)) query.sum.min.reset();
    if (!query.sum.min && !query.sum.max) query.tolerance = 0;
    if (round % 3 == 0) add_modulus(query, random);
    if (repeats) query.repeat = static_cast<std::uint64_t>(random.between(2, 4));
    if (random.one_in(4)) add_further_sums(query, random, 4);
    for (int limits = 0; limits < 2 && random.one_in(2); ++limits) add_groups(query, random);
    if (!query.modulo && random.one_in(6)) add_target(query, random);
    const bool is_best_first = !random.one_in(3) || (!query.modulo && query.each.empty());
    if (is_best_first) add_objective(query, random);
    Options options{.algorithm = random.one_in(2) ? "auto" : names[round % names.size()],
                    .threads = 1};
    CAPTURE(round, query, options.algorithm);

    const std::vector<Uses> expected = sorted(brute_force_family(query, 4));
    const std::optional<Words> all = listed_if_it_fits(query, options);
    if (!all) continue;
    const std::vector<Uses> family = uses_in(*all, query);
    REQUIRE((sorted(family) == expected));
    if (is_best_first) REQUIRE(std::ranges::is_sorted(costs_of(family, query)));
    REQUIRE(count(query) == expected.size());
    const By keys = all_keys[round / 3 % all_keys.size()];
    REQUIRE((rows_of(query, keys) == rows_from(expected, query, keys)));
    for (const Uses& drawn : uses_in(sampled(query, 3, 1), query))
      REQUIRE(std::ranges::binary_search(expected, drawn));

    const std::int64_t skip = random.between(0, std::ssize(*all)) / 4;
    const std::int64_t limit = random.between(0, std::ssize(*all) - skip) / 2;
    options.threads = static_cast<unsigned>(random.between(1, 4));
    options.skip = skip;
    options.limit = limit;
    REQUIRE((pulled(query, options) == window_of(*all, skip, limit)));
  }
}

TEST_CASE("product agrees with stream at any threads, budget and window") {
  for (int round = 0; 10 * round < soak_rounds(usual_soak_rounds); ++round) {
    Random random(2000 + round);
    const Query query = random.query(static_cast<std::uint32_t>(random.between(30, 100)));
    const Count family = count(query);
    Options options{.skip = random.between(0, 1'000'000'000),
                    .limit = random.between(0, 4'000'000)};
    if (family < options.skip) options.skip = 0;
    CAPTURE(round, query, options.skip, *options.limit);
    const Fingerprint expected = fingerprint_of(query, options);
    options.algorithm = "product";
    options.ordered = false;
    options.threads = static_cast<unsigned>(random.between(1, 8));
    options.memory = std::uint64_t{1} << random.between(20, 28);
    REQUIRE(fingerprint_of(query, options) == expected);
  }
}

}  // namespace sumforge::testing
