// How a listing shares threads with its host, and pauses jobs without holding any.
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>
#include <pthread.h>

#include <future>
#include <latch>
#include <set>
#include <thread>

#include "catch.hpp"
#include "engine/execution/thread_throttle.hpp"
#include "engine/runtime/fiber.hpp"
#include "oracle.hpp"

namespace sumforge::testing {
namespace {

using namespace std::chrono_literals;
using engine::Fiber;

// The sums of these are so dense that each job of mitm has more output than may wait.
Query dense_list() {
  Query query{.sum = 1000};
  for (int i = 0; i < 44; ++i) query.values.emplace_back(25 + i * i % 47);
  return query;
}

// A query and its algorithm. The test that calls this is run once for each.
std::pair<Query, std::string> large_listing() {
  return GENERATE(std::pair<Query, std::string>{dense_list(), "mitm"},
                  std::pair<Query, std::string>{dense_list(), "dfs"},
                  std::pair<Query, std::string>{{.n = 40, .sum = 400}, "sdg"});
}

Words next_words(Subsets& subsets, std::size_t count) {
  Words words(count);
  for (std::size_t done = 0; done < count;) {
    const std::size_t got = subsets.read(std::span(words).subspan(done));
    if (got == 0) throw std::logic_error("the listing ended early");
    done += got;
  }
  return words;
}

bool host_task_runs() {
  const auto ran = std::make_shared<std::promise<void>>();
  tbb::task_arena arena;
  arena.enqueue([ran] { ran->set_value(); });
  return ran->get_future().wait_for(20s) == std::future_status::ready;
}

// Keeps one worker for as long as it lives.
class HostTask {
 public:
  explicit HostTask(int slots) : arena_(slots) {
    const auto taken = std::make_shared<std::latch>(1);
    arena_.enqueue([taken, released = release_.get_future().share()] {
      taken->count_down();
      released.wait();
    });
    taken->wait();
  }

 private:
  tbb::task_arena arena_;
  std::promise<void> release_;  // breaking it ends the wait
};

bool is_on_this_threads_stack(const void* address) {
  pthread_attr_t attributes;
  void* lowest = nullptr;
  std::size_t size = 0;
  pthread_getattr_np(pthread_self(), &attributes);
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  return reinterpret_cast<std::uintptr_t>(address) - reinterpret_cast<std::uintptr_t>(lowest) <
         size;
}

}  // namespace

TEST_CASE("a paused iterator holds no TBB worker") {
  const tbb::global_control one_worker(tbb::global_control::max_allowed_parallelism, 2);
  const auto [query, algorithm] = large_listing();
  const Options options{.algorithm = algorithm, .threads = 2, .memory = 256 << 20};
  Subsets subsets(query, options);
  Words words = next_words(subsets, 500'000);
  std::this_thread::sleep_for(50ms);  // for the worker to take up the listing first
  CHECK(host_task_runs());

  const Words more = next_words(subsets, 500'000);
  words.insert(words.end(), more.begin(), more.end());
  CHECK(
      (words ==
       listed(query,
              {.algorithm = algorithm, .limit = words.size(), .threads = 1, .memory = 256 << 20})));
}

TEST_CASE("a paused iterator stops working ahead, however sparse its matches or large its jobs") {
  const auto [query, algorithm] =
      GENERATE(std::pair<Query, std::string>{planted_list(3, 100, 1LL << 44, 50), "core"},
               std::pair<Query, std::string>{{.n = 40, .sum = 400}, "max-fd"});
  Stats stats;
  {
    Subsets subsets(query, {.algorithm = algorithm, .threads = 2, .stats = &stats});
    Words one(subsets.words_per_subset());
    REQUIRE(subsets.read(one) == 1);
    const auto is_idle = [] {
      const std::clock_t before = std::clock();
      std::this_thread::sleep_for(100ms);
      return std::clock() - before < CLOCKS_PER_SEC / 200;
    };
    int tries = 0;
    while (tries < 100 && !is_idle()) ++tries;
    CHECK(tries < 100);
    CHECK(subsets.read(one) == 1);
  }
  if (algorithm == "max-fd") CHECK(stats.explored < 20'000'000);
}

TEST_CASE("a fiber that moves to another thread leaves the first one's exception alone") {
  Fiber fiber([] {
    while (true) Fiber::yield();
  });
  fiber.resume();
  const auto rethrow_after_the_move = [&] {
    try {
      throw std::domain_error("the host's own");
    } catch (...) {
      std::jthread([&] { fiber.resume(); }).join();
      throw;
    }
  };
  CHECK_THROWS_AS(rethrow_after_the_move(), std::domain_error);
}

TEST_CASE("a listing ends although the host keeps every worker") {
  const tbb::global_control one_worker(tbb::global_control::max_allowed_parallelism, 2);
  const Query query{.n = 27, .sum = 180};
  const Words expected = listed(query, {.threads = 1});
  const HostTask task(2);
  CHECK((listed(query, {.threads = 2}) == expected));
  CHECK((listed(query, {.algorithm = "sdg", .threads = 2}) == expected));
}

TEST_CASE("a long task of the host's leaves a listing other workers, and its caller") {
  const tbb::global_control workers(tbb::global_control::max_allowed_parallelism, 8);
  const HostTask task(8);
  const auto [query, algorithm] = large_listing();
  std::mutex mutex;
  std::set<std::thread::id> seen;
  const auto until_three_have_come = [&, caller = std::this_thread::get_id()](const Block&) {
    std::this_thread::sleep_for(100us);
    const std::lock_guard lock(mutex);
    seen.insert(std::this_thread::get_id());
    if (seen.size() >= 3 && seen.contains(caller)) throw std::domain_error("enough");
  };
  const Options options{.algorithm = algorithm,
                        .ordered = false,
                        .threads = 8,
                        .memory = 256 << 20,
                        .time_limit = 30s};
  CHECK_THROWS_AS(list(query, until_three_have_come, options), std::domain_error);
}

TEST_CASE("a listing can be pulled by one thread after another") {
  const unsigned threads = GENERATE(1, 4);
  Subsets subsets(dense_list(), {.algorithm = "mitm", .threads = threads});
  Words words;
  for (int turn = 0; turn < 8; ++turn) {
    const Words more = std::async(std::launch::async, next_words, std::ref(subsets), 70'000).get();
    words.insert(words.end(), more.begin(), more.end());
  }
  CHECK(
      (words == listed(dense_list(), {.algorithm = "mitm", .limit = words.size(), .threads = 1})));
}

TEST_CASE("the host's callbacks never run on a fiber") {
  std::atomic<int> strangers = 0;
  const auto note = [&] {
    strangers += is_on_this_threads_stack(__builtin_frame_address(0)) ? 0 : 1;
  };
  const Options options{.algorithm = "mitm", .threads = 4, .on_progress = [&](const Progress&) {
                          note();
                          throw std::domain_error("enough");
                        }};
  CHECK_THROWS_AS(list(
                      dense_list(), [&](const Block&) { note(); }, options),
                  std::domain_error);
  CHECK(strangers == 0);
  Fiber(note).resume();
  CHECK(strangers == 1);
}

TEST_CASE("a fiber goes on where it stopped, throws to its caller, and is unwound if dropped") {
  const auto held = std::make_shared<int>(0);
  std::optional<Fiber> fiber(std::in_place, [&held] {
    const std::shared_ptr<int> copy = held;  // NOLINT(performance-*): what unwinding has to free
    for (; *copy < 2; Fiber::yield()) *copy += Fiber::is_running() ? 1 : 100;
    throw std::domain_error("enough");
  });
  CHECK(*held == 0);
  fiber->resume();
  CHECK_FALSE(Fiber::is_running());
  std::thread([&] { fiber->resume(); }).join();
  CHECK(*held == 2);
  CHECK(held.use_count() == 2);
  SECTION("to its end") { CHECK_THROWS_AS(fiber->resume(), std::domain_error); }
  SECTION("dropped") { fiber.reset(); }
  CHECK(held.use_count() == 1);
}

TEST_CASE("threads are taken away while a listing stalls, and all come back") {
  engine::ThreadThrottle throttle(64);
  double now = 0;
  // Each millisecond, with more threads than `cores`, it stalls. Returns how often it did.
  const auto run_for_a_second = [&](unsigned cores) {
    int stalls = 0;
    for (int step = 0; step < 1000; ++step, now += 1e-3) {
      const bool stalled = throttle.allowed() > cores;
      stalled ? throttle.on_stall(now) : throttle.on_calm(now);
      stalls += stalled ? 1 : 0;
    }
    return stalls;
  };
  CHECK(run_for_a_second(64) == 0);
  CHECK(run_for_a_second(8) < 30);
  CHECK((throttle.allowed() >= 5 && throttle.allowed() <= 12));
  run_for_a_second(1);
  CHECK(throttle.allowed() == 2);
  run_for_a_second(64);
  CHECK(throttle.allowed() == 64);
}

}  // namespace sumforge::testing
