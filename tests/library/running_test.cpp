#include <oneapi/tbb/parallel_for.h>

#include <atomic>
#include <fstream>
#include <mutex>
#include <thread>

#include "catch.hpp"
#include "engine/runtime/cgroups.hpp"
#include "oracle.hpp"
#include "scratch.hpp"

namespace sumforge::testing {
namespace {

using namespace std::chrono_literals;

Query endless() { return {.n = 90, .sum = 2000}; }
void ignore(const Block& /*block*/) {}

}  // namespace

TEST_CASE("the output is the same at any number of threads") {
  const Query query = GENERATE(Query{.n = 27, .sum = 180},
                               Query{.n = 70, .sum = {170, 171}, .length = {4, 5}}, Query{.n = 19});
  const Format format = GENERATE(Format::text, Format::bin, Format::csv, Format::digest);
  const std::string alone = written(query, {format}, {.threads = 1});
  for (const unsigned threads : {2, 3, 16}) {
    Stats stats;
    CHECK((written(query, {format}, {.threads = threads, .stats = &stats}) == alone));
    CHECK(stats.threads == threads);
    CHECK(stats.subsets == count(query));
  }
}

TEST_CASE("an unordered listing has the same subsets") {
  const Query query{.n = 28, .sum = 200};
  std::vector<Words> by_worker(4);
  list(query,
       [&](const Block& block) {
         Words& words = by_worker.at(block.worker);
         words.insert(words.end(), block.words.begin(), block.words.end());
       },
       {.ordered = false, .threads = 4});
  Words all;
  for (const Words& words : by_worker) all.insert(all.end(), words.begin(), words.end());
  CHECK((sorted(all) == listed(query)));
}

TEST_CASE("workers wait for a slow sink") {
  Stats stats;
  std::uint64_t delivered = 0;
  const auto slow = [&](const Block& block) {
    delivered += block.size();
    std::this_thread::sleep_for(5ms);
  };
  CHECK(failure_of([&] {
          list(endless(), slow, {.threads = 4, .time_limit = 0.3s, .stats = &stats});
        }) == Error::Kind::time_limit);
  // 24 MiB of masks may wait, and each thread holds a chunk besides.
  CHECK(stats.explored < delivered + 4'000'000);
}

TEST_CASE("a sink's exception reaches the caller, and nothing follows it") {
  const unsigned threads = GENERATE(1, 8);
  int calls = 0;
  const auto failing = [&](const Block&) {
    if (++calls == 200) throw std::domain_error("enough");
  };
  CHECK_THROWS_AS(list(endless(), failing, {.threads = threads}), std::domain_error);
  CHECK(calls == 200);
}

TEST_CASE("work can be cancelled and reports progress") {
  std::stop_source source;
  std::vector<Progress> reports;
  const auto caller = std::this_thread::get_id();
  bool on_caller = true;
  const Options options{
      .threads = 4, .stop = source.get_token(), .on_progress = [&](const Progress& progress) {
        on_caller = on_caller && std::this_thread::get_id() == caller;
        reports.push_back(progress);
        if (reports.size() == 2) source.request_stop();
      }};
  CHECK(failure_of([&] { list(endless(), ignore, options); }) == Error::Kind::cancelled);
  REQUIRE(reports.size() == 2);
  CHECK(on_caller);
  CHECK(reports[1].fraction > reports[0].fraction);
  CHECK(failure_of([&] { count({.n = 900, .sum = 200000}, options); }) == Error::Kind::cancelled);
}

TEST_CASE("subsets can be pulled") {
  const Query query =
      GENERATE(Query{.n = 20, .sum = 100}, Query{.n = 130, .sum = 50}, Query{.n = 3, .sum = 7});
  const Words expected = listed(query, {.skip = 5});
  Words iterated;
  for (const Subset subset : Subsets(query, {.skip = 5})) {
    iterated.insert(iterated.end(), subset.words().begin(), subset.words().end());
  }
  CHECK(iterated == expected);

  Subsets subsets(query, {.skip = 5});
  Words pulled;
  Words buffer(37);
  while (const std::size_t got = subsets.read(buffer)) {
    std::copy_n(buffer.begin(), got * subsets.words_per_subset(), std::back_inserter(pulled));
  }
  CHECK(pulled == expected);
}

TEST_CASE("calls may overlap, also inside the host's TBB tasks") {
  const Query query{.n = 26, .sum = 170};
  const Words expected = listed(query, {.threads = 1});
  std::atomic<int> right = 0;
  const auto check = [&] {
    Words words;
    list(query,
         [&](const Block& block) {
           const std::size_t size = words.size();
           words.resize(size + block.size());
           tbb::parallel_for(std::size_t{0}, block.size(),
                             [&](std::size_t i) { words[size + i] = block.words[i]; });
         },
         {.threads = 3});
    right += words == expected ? 1 : 0;
  };
  {
    const std::jthread first(check);
    const std::jthread second(check);
    tbb::parallel_for(0, 8, [&](int) { check(); });
  }
  CHECK(right == 10);
}

TEST_CASE("cgroup limits are read from both versions and from ancestors") {
  const Scratch root;
  CHECK(std::isinf(engine::cgroup_processors(root.path())));
  SECTION("version 2") {
    root.write("proc/self/cgroup", "0::/slice/job\n");
    root.write("sys/fs/cgroup/slice/cpu.max", "150000 100000\n");
    root.write("sys/fs/cgroup/slice/job/cpu.max", "max 100000\n");
    root.write("sys/fs/cgroup/slice/memory.max", "max\n");
    root.write("sys/fs/cgroup/slice/job/memory.max", "5000\n");
    root.write("sys/fs/cgroup/slice/job/memory.stat", "anon 600\nfile 3000\nshmem 400\n");
    root.write("sys/fs/cgroup/slice/pids.max", "20\n");
    root.write("sys/fs/cgroup/slice/pids.current", "13\n");
    root.write("sys/fs/cgroup/slice/job/pids.max", "max\n");
  }
  SECTION("version 1") {
    root.write("proc/self/cgroup", "8:pids:/job\n5:cpuset:/\n4:memory:/job\n1:cpu,cpuacct:/job\n");
    root.write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    root.write("sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "75000\n");
    root.write("sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "50000\n");
    root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
    root.write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "4500\n");
    root.write("sys/fs/cgroup/memory/job/memory.stat", "shmem 1\ntotal_rss 200\ntotal_shmem 300\n");
    root.write("sys/fs/cgroup/pids/job/pids.max", "9\n");
    root.write("sys/fs/cgroup/pids/job/pids.current", "2\n");
  }
  CHECK(engine::cgroup_processors(root.path()) == 1.5);
  CHECK(engine::cgroup_memory(root.path()) == 4000);
  CHECK(engine::cgroup_threads(root.path()) == 7);
}

}  // namespace sumforge::testing
