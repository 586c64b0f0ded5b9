// Kernels' jobs and tables, at sizes and in orders that a run on a few cores would not come to.
#include <numeric>
#include <set>

#include "catch.hpp"
#include "engine/planning/slice.hpp"
#include "keep_all.hpp"
#include "kernels/lists/tables/sum_index.hpp"
#include "kernels/reach.hpp"
#include "oracle.hpp"

namespace sumforge::testing {
namespace {

struct JobsRun {
  Words words;
  std::size_t most_table_jobs_at_once = 0;
};

// The jobs that build a table are held back until the kernel waits for them, and run backwards.
JobsRun run_by_hand(const Query& query, const std::string& algorithm, std::uint64_t grain) {
  engine::Run run({.algorithm = algorithm, .threads = 1});
  const engine::CheckedQuery checked(query);
  const engine::Plan plan = make_plan(checked, engine::Slice(checked, run), run);
  KeepAll out(plan.words);
  std::size_t most = 0;
  for (std::vector<kernels::Job> held;;) {
    kernels::NextJob next = plan.kernel->next_job(grain);
    if (auto* const job = std::get_if<kernels::Job>(&next)) {
      job->builds_table ? held.push_back(std::move(*job)) : job->run(0, out);
      continue;
    }
    most = std::max(most, held.size());
    for (; !held.empty(); held.pop_back()) held.back().run(0, out);
    if (std::get<kernels::NoJob>(next) == kernels::NoJob::all_given) return {out.all, most};
  }
}

void build_backwards(const kernels::BuildSteps& steps) {
  for (const kernels::BuildStep& step : steps) {
    for (std::size_t part = step.parts; part-- > 0;) step.run(part);
  }
}

// Each sum's value is its place here.
struct GivenSums {
  double size() const { return static_cast<double>(sums.size()); }
  kernels::Sum greatest() const { return *std::max_element(sums.begin(), sums.end()); }
  template <class Visitor>
  void visit(std::size_t part, std::size_t parts, Visitor visitor) const {
    for (auto [i, last] = kernels::part_of(sums.size(), part, parts); i < last; ++i)
      visitor(sums[i], i);
  }

  std::span<const std::int64_t> sums;
};

}  // namespace

TEST_CASE("the stream's jobs make up the listing at any grain") {
  Random random(21);
  for (int round = 0; round < scaled_down(300); ++round) {
    const Query query = random.query(14);
    const auto grain = static_cast<std::uint64_t>(random.between(1, 1 << random.between(1, 10)));
    CAPTURE(query, grain);
    REQUIRE(run_by_hand(query, "stream", grain).words == brute_force(query));
  }
  const Query wide =
      GENERATE(Query{.n = 130, .sum = 200, .length = 4}, Query{.n = 70, .sum = 2330, .length = 66},
               Query{.n = 90, .sum = 70, .exclude = {3, 20, 21}});
  CHECK((run_by_hand(wide, "stream", 100).words == listed(wide, {.algorithm = "sdg"})));
}

TEST_CASE("each list kernel builds its tables in jobs that can run in any order") {
  const std::string algorithm = GENERATE("table", "dfs", "mitm", "k-sum");
  Query query = algorithm == "k-sum"   ? planted_list(70, 70, 1'000'000, 6)
                : algorithm == "table" ? planted_list(30, 30, 500'000, 14)
                : algorithm == "dfs"   ? planted_list(32, 32, 1'000'000, 16)
                                       : planted_list(46, 46, 10'000'000'000, 23);
  if (algorithm == "k-sum") query.length = 6;
  CAPTURE(algorithm);
  const JobsRun run = run_by_hand(query, algorithm, 1);
  CHECK(run.most_table_jobs_at_once > 1);
  CHECK_FALSE(run.words.empty());
  CHECK((run.words == listed(query, {.algorithm = algorithm, .threads = 8})));
  if (algorithm != "mitm") {
    const char* const other = algorithm == "k-sum" ? "dfs" : "mitm";
    CHECK(written(query, {Format::digest}, {.algorithm = algorithm}) ==
          written(query, {Format::digest}, {.algorithm = other}));
  }
}

TEST_CASE("a table of sums is as a stable sort leaves it, however they are spread") {
  const std::int64_t greatest = GENERATE(as<std::int64_t>{}, 0, 5, 40'000, 1'000'000'000'000);
  const bool has_outlier = GENERATE(false, true);
  Random random(22);
  std::vector<std::int64_t> sums(40'000);
  for (std::int64_t& sum : sums) sum = random.between(0, greatest);
  if (has_outlier) sums[777] = INT64_MAX;
  engine::Run run({});
  kernels::SumIndex<std::size_t> index;
  build_backwards(index.build_steps(GivenSums{sums}, run));

  std::vector<std::size_t> order(sums.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return sums[a] < sums[b]; });
  CHECK(std::ranges::equal(index.values(), order));
  for (int round = 0; round < 20; ++round) {
    const std::int64_t lo = random.between(-1, greatest);
    const std::int64_t hi = lo + random.between(0, greatest / 1000);
    const auto [first, last] = index.find({lo, hi});
    CHECK(std::ssize(index.values().subspan(first, last - first)) ==
          std::ranges::count_if(sums, [&](auto sum) { return lo <= sum && sum <= hi; }));
  }
}

TEST_CASE("sorting sums that crowd into one range can be stopped") {
  struct Counting final : kernels::Supervisor {
    void poll() override { ++polls; }
    double memory() const override { return HUGE_VAL; }
    void require(double /*bytes*/, std::string_view /*what*/) const override {}
    std::shared_ptr<void> allocate(std::size_t bytes) const override { return run.allocate(bytes); }
    engine::Run run{{}};
    int polls = 0;
  } supervisor;
  Random random(23);
  std::vector<std::int64_t> sums(1 << 18);
  for (std::int64_t& sum : sums) sum = random.between(0, 1'000'000'000);
  sums[0] = INT64_MAX;
  std::vector<char> values(sums.size());
  kernels::StableSumSort<std::int64_t, char>(supervisor).sort(sums, values.data());
  CHECK(std::is_sorted(sums.begin(), sums.end()));
  CHECK(supervisor.polls >= 16);
}

TEST_CASE("no chunk of long lines outgrows a pipe") {
  const Options options{.limit = GENERATE(std::optional<Count>(), std::optional<Count>(30'000)),
                        .threads = GENERATE(1U, 3U)};
  Query query{.length = 290};
  for (int i = 0; i < 300; ++i) query.values.emplace_back(1'000'000 + i);
  for (const Query& wide : {query, Query{.n = 200, .sum = 19'000}}) {
    std::size_t largest = 0;
    std::size_t total = 0;
    const auto measure = [&](std::string_view bytes) {
      largest = std::max(largest, bytes.size());
      if ((total += bytes.size()) > 10'000'000) throw std::domain_error("enough");
    };
    CHECK_THROWS_AS(write(wide, {Format::jsonl}, measure, options), std::domain_error);
    CHECK(largest < 900 << 10);
  }
}

TEST_CASE("the sums that can be reached are the same when built in parts") {
  Query query = planted_list(14, 14, 1'500'000, 7);
  if (GENERATE(false, true)) query.length = 7;
  const kernels::Problem problem = engine::CheckedQuery(query).problem;
  engine::Run run({});
  kernels::Reach reach(problem);
  const kernels::BuildSteps steps = reach.build_steps(run);
  REQUIRE(steps.back().parts > 1);
  build_backwards(steps);

  std::set<std::pair<kernels::Sum, kernels::Length>> seen;
  for (unsigned subset = 0; subset < 1U << problem.size(); ++subset) {
    kernels::Sum sum = 0;
    for (std::size_t i = 0; i < problem.items.size(); ++i)
      sum += subset >> i & 1 ? problem.items[i].weight : 0;
    const kernels::Length length = problem.by_length ? std::popcount(subset) : 0;
    if (sum > problem.sums.hi || length > 7 || !seen.emplace(sum, length).second) continue;
    REQUIRE(reach.items_for(sum, length) == std::bit_width(subset));
  }
  const kernels::Length length = problem.by_length ? 5 : 0;
  for (kernels::Sum sum = 0; sum <= problem.sums.hi; sum += 97)
    REQUIRE((reach.items_for(sum, length) != kernels::Reach::never) ==
            seen.contains({sum, length}));
}

TEST_CASE("the lengths that fit are listed before one that does not is refused") {
  Query query = planted_list(40, 40, 20'000, 3);
  query.sum = 60'000;
  query.length = {4, 9};
  const auto until_refused = [&](unsigned threads) {
    Words words;
    const BlockSink keep = appender(words);
    CHECK(failure_of([&] {
            list(query, keep, {.algorithm = "table", .threads = threads, .memory = 1'000'000});
          }) == Error::Kind::memory);
    return words;
  };
  const Words alone = until_refused(1);
  CHECK_FALSE(alone.empty());
  CHECK(until_refused(8) == alone);
}

}  // namespace sumforge::testing
