#ifdef SUMFORGE_LATTICE

#include "catch.hpp"
#include "engine/planning/lists.hpp"
#include "keep_all.hpp"
#include "kernels/lists/lattice/reduction.hpp"
#include "kernels/lists/lattice/rounds.hpp"
#include "kernels/lists/lattice/splitter.hpp"
#include "oracle.hpp"

namespace sumforge::testing {
namespace {

Units wide_number(Random& random, std::int64_t bits) {
  const Units wide =
      Units{random.between(0, INT64_MAX - 1)} << 63 | random.between(0, INT64_MAX - 1);
  return wide >> (126 - bits);
}

// With zeros, equal values, signs, a common offset, lengths, ranges and few or many solutions.
Query awkward_list(Random& random, std::int64_t longest) {
  const std::int64_t size = random.between(1, longest);
  const std::int64_t bits =
      random.one_in(4) ? random.between(size, 96) : random.between(size / 2 + 1, size + 4);
  const Units offset = random.one_in(6) ? wide_number(random, random.between(1, 90)) : 0;
  const bool has_signs = random.one_in(4);
  Query query{.distinct = random.one_in(4)};
  Units sum = random.one_in(10) ? 1 : 0;
  std::int64_t members = 0;
  for (std::int64_t i = 0; i < size; ++i) {
    Units value = (offset + wide_number(random, bits)) * (has_signs && random.one_in(2) ? -1 : 1);
    if (random.one_in(12)) value = 0;
    if (i > 0 && random.one_in(8)) value = query.values[random.between(0, i - 1)].units();
    query.values.emplace_back(value, 0);
    if (random.one_in(2)) continue;
    sum += value;
    ++members;
  }
  query.sum = Decimal(sum, 0);
  if (random.one_in(4))
    query.tolerance = Decimal(wide_number(random, std::max<std::int64_t>(bits - size / 2, 1)), 0);
  if (random.one_in(3)) query.length = {members, members + random.between(0, 1)};
  return query;
}

Query hard_list(std::uint64_t seed, std::size_t size, std::int64_t bits) {
  Random random(seed);
  Query query;
  Units sum = 0;
  for (std::size_t i = 0; i < size; ++i) {
    query.values.emplace_back(wide_number(random, bits), 0);
    if (i % 2 == 0) sum += query.values.back().units();
  }
  query.sum = Decimal(sum, 0);
  return query;
}

// Each of the sums is half its column's total.
Query market_split(std::uint64_t seed, std::size_t sums, std::int64_t bound) {
  Random random(seed);
  Query query;
  for (std::size_t i = 0; i < sums; ++i) {
    std::vector<Decimal> values;
    std::int64_t total = 0;
    while (values.size() < 10 * (sums - 1)) {
      const std::int64_t value = random.between(0, bound - 1);
      values.emplace_back(value);
      total += value;
    }
    query.also.push_back({values, total / 2});
  }
  query.values = query.also[0].values;
  query.sum = query.also[0].sum;
  return query;
}

}  // namespace

TEST_CASE("the lattice kernel agrees with meet in the middle on thousands of lists") {
  Random random(71);
  int with_many = 0;
  int with_one = 0;
  for (int round = 0; round < scaled_down(3000); ++round) {
    const Query query = awkward_list(random, round % 20 == 0 ? 32 : 20);
    CAPTURE(query);
    const Fingerprint expected = fingerprint_of(query, {.algorithm = "mitm", .threads = 1});
    REQUIRE(fingerprint_of(query, {.algorithm = "lattice", .threads = 1}) == expected);
    with_many += expected.subsets > 20 ? 1 : 0;
    with_one += expected.subsets == 1 ? 1 : 0;
  }
  CHECK(with_many > scaled_down(200));
  CHECK(with_one > scaled_down(200));
}

TEST_CASE("a lattice's jobs give one order, whatever the threads, and shards give it all") {
  const Query query = hard_list(72, 44, 32);
  const Words all = listed(query, {.algorithm = "lattice", .threads = 1});
  REQUIRE(all.size() > 300);
  CHECK((sorted(all) == sorted(listed(query, {.algorithm = "mitm"}))));
  CHECK((listed(query, {.algorithm = "lattice", .threads = 8}) == all));
  Words shards;
  for (std::uint64_t index = 0; index < 3; ++index) {
    const Words part = listed(query, {.algorithm = "lattice", .shard = {index, 3}});
    CHECK(!part.empty());
    shards.insert(shards.end(), part.begin(), part.end());
  }
  CHECK((sorted(shards) == sorted(all)));
}

TEST_CASE("each instruction set finds the same lattice points, within small margins") {
  engine::Run run({});
  const auto reduced =
      kernels::reduce(engine::CheckedQuery(hard_list(73, 36, 26)).problem, std::nullopt);
  REQUIRE(reduced);
  const kernels::Embedding embedding(*reduced);
  kernels::ReductionRounds rounds(embedding, false, run);
  rounds.start_from(reduced_basis(embedding, run).value().used);
  kernels::Basis basis = rounds.best_basis();
  const kernels::Frame frame(drop_unused_vectors(embedding, basis));
  CHECK((frame.level(0).margin > 0 && frame.level(0).margin < 0.05));

  std::optional<std::vector<float>> first;
  for (const kernels::Simd& simd : kernels::simd_targets()) {
    CAPTURE(simd.name);
    std::vector<float> points;
    const auto keep = [&](std::span<const float> point) {
      points.insert(points.end(), point.begin(), point.end());
    };
    kernels::LatticeWalk walk(frame, simd);
    KeepAll out(1);
    double share = 0;
    for (kernels::LatticeSplitter splitter(frame); !splitter.is_done();) {
      const auto part = splitter.next_part();
      share += part.share;
      for (const kernels::LatticePath& path : part.paths) walk.walk(path, keep, out);
    }
    CHECK(std::abs(share - 1) < 1e-5);
    CHECK(points.size() > 100 * frame.rank());
    if (!first) first = points;
    CHECK((points == *first));
  }
}

TEST_CASE("auto takes large values to the lattice, which finds the planted subset") {
  Stats stats;
  CHECK(listed(hard_list(74, 60, 96), {.stats = &stats}) == Words{0x0555555555555555});
  CHECK(stats.algorithm == "lattice");
  CHECK(positions_of(sampled(hard_list(74, 60, 96), 1, 1), 60).at(0).size() == 30);
}

TEST_CASE("the rounds find a first match where the complete walk would take hours") {
  const Query split = market_split(76, 9, 50);
  const Words first = listed(split, {.limit = 3, .threads = 1});
  REQUIRE(first.size() == 6);
  CHECK((listed(split, {.limit = 3, .threads = 4}) == first));
  for (const auto& positions : positions_of(first, 80)) {
    for (const auto& [values, sum] : split.also) {
      Units total = 0;
      for (const std::uint32_t position : positions) total += values[position - 1].units();
      CHECK(Decimal(total, 0) == *sum.min);
    }
  }
}

TEST_CASE("what the rounds have found is left out of the walk") {
  const Query query = hard_list(77, 50, 42);
  engine::Run run({.threads = 1});
  const auto reduced = kernels::reduce(engine::CheckedQuery(query).problem, std::nullopt);
  const kernels::Embedding embedding(reduced.value());
  kernels::ReductionRounds rounds(embedding, true, run);
  rounds.start_from(reduced_basis(embedding, run).value().used);
  std::size_t early = 0;
  while (rounds.goes_on()) {
    kernels::build_now(rounds.next_round());
    early += rounds.close_round().size();
  }
  CHECK(early > 10);
  CHECK(fingerprint_of(query, {.algorithm = "lattice"}) ==
        fingerprint_of(query, {.algorithm = "mitm"}));
}

TEST_CASE("the lattice kernel takes more than 128 values") {
  Query query = hard_list(78, 130, 96);
  for (std::uint64_t seed = 79; seed < 83; ++seed) {
    const Query column = hard_list(seed, 130, 96);
    query.also.push_back({column.values, column.sum});
  }
  CHECK(listed(query, {.algorithm = "lattice"}) ==
        Words{0x5555555555555555, 0x5555555555555555, 1});
}

TEST_CASE("the lattice kernel keeps to the time limit, and refuses what it cannot take") {
  using namespace std::chrono_literals;
  const Options options{.algorithm = "lattice", .time_limit = 300ms};
  CHECK(failure_of([&] { listed(hard_list(75, 90, 90), options); }) == Error::Kind::time_limit);
  CHECK(failure_of([&] { listed(hard_list(75, 300, 90), options); }) == Error::Kind::invalid);
}

}  // namespace sumforge::testing

#endif
