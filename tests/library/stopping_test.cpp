// Long work polls often, also while it allocates, sorts and reduces, so that a stop comes soon.
#include <ctime>

#include "catch.hpp"
#include "oracle.hpp"

namespace sumforge::testing {
namespace {

// This clock stands still while other processes have the core.
double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

// Runs `work` for `seconds` and cancels it. Returns the longest that it went without a report of
// progress, which is due every 0.1 s, or took to end.
double longest_silence(double seconds, const std::function<void(Options)>& work) {
  std::stop_source source;
  const double start = thread_seconds();
  double last = start;
  double longest = 0;
  const auto note = [&](const Progress& /*progress*/) {
    const double now = thread_seconds();
    longest = std::max(longest, now - std::exchange(last, now));
    if (now > start + seconds) source.request_stop();
  };
  const Options options{.threads = 1, .stop = source.get_token(), .on_progress = note};
  REQUIRE(failure_of([&] { work(options); }) == Error::Kind::cancelled);
  note({});
  return longest;
}

std::function<void(Options)> listing_by(const std::string& algorithm, const Query& query) {
  return [=](Options options) {
    options.algorithm = algorithm;
    listed(query, options);
  };
}

}  // namespace

// Each of these once went for seconds without a poll. The bound leaves room for a slow machine.
TEST_CASE("large tables can be stopped while they are made") {
  const double bound = scaled_down(5) == 5 ? 0.6 : 3;
  CHECK(longest_silence(0.3, [](const Options& options) {
          verify({.n = 5000, .sum = 6'000'000}, {}, {"/dev/null"}, options);
        }) < bound);
  CHECK(longest_silence(0.3, [](const Options& options) {
          sampled({.n = 4000, .sum = 4'000'000}, 1, 1, options);
        }) < bound);
  CHECK(longest_silence(1.5, listing_by("mitm", planted_list(1, 84, INT64_MAX / 128, 42))) < bound);
#ifdef SUMFORGE_LATTICE
  Query many_sums = planted_list(1, 256, INT64_MAX / 256, 128);
  for (std::uint64_t seed = 2; seed < 22; ++seed) {
    const Query other = planted_list(seed, 256, INT64_MAX / 256, 128);
    many_sums.also.push_back({other.values, other.sum});
  }
  CHECK(longest_silence(1, listing_by("lattice", many_sums)) < bound);
#endif
}

}  // namespace sumforge::testing
