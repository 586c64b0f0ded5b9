#include "kernels/lists/planner/race.hpp"

#include "catch.hpp"
#include "engine/planning/lists.hpp"
#include "keep_all.hpp"
#include "kernels/lists/planner/solvers.hpp"

namespace sumforge::testing {
namespace {

using kernels::Entrant;
using kernels::Race;

// Its jobs emit the numbers in turn, `each` of them in a job and with `steps` before every one.
Entrant scripted(const Words& numbers, std::size_t each, std::uint64_t steps, double handicap = 1) {
  const auto next = [numbers, each, steps, first = std::size_t{0}]() mutable -> kernels::NextJob {
    if (first == numbers.size()) return kernels::NoJob::all_given;
    const auto part = std::span(numbers).subspan(first, std::min(each, numbers.size() - first));
    first += part.size();
    return kernels::Job{
        [own = Words(part.begin(), part.end()), steps](unsigned, kernels::Emitter& out) {
          for (const std::uint64_t number : own) {
            for (std::uint64_t done = 0; done < steps; done += 10'000) out.work(10'000);
            out.emit({&number, 1});
          }
        }};
  };
  return {.forecast = {&kernels::depth_first}, .jobs = next, .handicap = handicap};
}

// It works for ever and finds nothing.
Entrant stalling() {
  const auto spin = [](unsigned /*worker*/, kernels::Emitter& out) {
    while (true) out.work(10'000);
  };
  return {.forecast = {&kernels::core_search}, .jobs = [spin] { return kernels::Job{spin}; }};
}

Words numbers_below(std::size_t count) {
  Words numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

Race race_of(Entrant favourite, const std::vector<Entrant>& rivals, bool is_hedged = true,
             std::optional<double> silent_steps = {}) {
  return {std::move(favourite),
          [rivals] { return rivals; },
          {.words = 1,
           .memory = 1e9,
           .wanted = 1e7,
           .is_hedged = is_hedged,
           .silent_steps = silent_steps}};
}

Words output_of(Race& race) {
  KeepAll out(1);
  for (kernels::NextJob next = race.next_job(); !is_all_given(next); next = race.next_job()) {
    if (const auto* job = std::get_if<kernels::Job>(&next)) job->run(0, out);
  }
  return out.all;
}

}  // namespace

TEST_CASE("a rival finishes the search of a favourite that stalls") {
  for (const std::size_t matches : {0, 5, 20'000}) {
    Race race = race_of(stalling(), {scripted(numbers_below(matches), 7, 10'000, 32)});
    CHECK(output_of(race) == numbers_below(matches));
  }
}

TEST_CASE("whoever wins a race, each match is written once") {
  Random random(274);
  int mixed = 0;
  for (int round = 0; round < scaled_down(100); ++round) {
    const Words all = numbers_below(random.between(1, random.one_in(2) ? 300 : 12'000));
    const auto entrant = [&] {
      Words own = all;
      std::rotate(own.begin(), own.begin() + random.between(0, std::ssize(own) - 1), own.end());
      return scripted(own, std::size_t{1} << random.between(0, 14), 10'000 * random.between(0, 20));
    };
    const Entrant favourite = entrant();
    Race race = race_of(favourite, {entrant(), entrant()});
    const Words output = output_of(race);
    REQUIRE(sorted(output) == all);
    Race alone = race_of(favourite, {});
    mixed += output != output_of(alone) ? 1 : 0;
  }
  CHECK(mixed > scaled_down(10));
}

TEST_CASE("rivals take little from a favourite that keeps to its forecast") {
  Entrant favourite = scripted(numbers_below(100), 1, 10'000'000);
  favourite.forecast.cost.search = 1e9;
  favourite.forecast.matches.all = 100;
  Entrant rival = stalling();
  rival.forecast.cost.search = HUGE_VAL;
  rival.handicap = 32;
  Race race = race_of(favourite, {rival});
  CHECK(output_of(race) == numbers_below(100));
  CHECK(race.spent() > 1.001e9);
  CHECK(race.spent() < 1.06e9);
}

TEST_CASE("a rival whose jobs turn from cheap to endless does not hold the favourite up") {
  Entrant favourite = scripted(numbers_below(20), 1, 10'000'000);
  Entrant rival = stalling();
  rival.handicap = 4;
  rival.forecast.cost.search = HUGE_VAL;
  rival.jobs = [endless = rival.jobs, cheap = 400]() mutable {
    return cheap-- > 0 ? kernels::idle_job(0) : endless();
  };
  Race race = race_of(favourite, {rival});
  CHECK(output_of(race) == numbers_below(20));
  CHECK(race.spent() < 3.5e8);
}

TEST_CASE("a rival that does not fit the free memory is left out, and that is told") {
  for (const double free_memory : {1e6, 1e9}) {
    Words backwards = numbers_below(20);
    std::ranges::reverse(backwards);
    Entrant rival = scripted(backwards, 20, 0);
    rival.forecast.cost.bytes = 1e7;
    int shortages = 0;
    Race race(scripted(numbers_below(20), 1, 10'000'000), [&] { return std::vector{rival}; },
              {.words = 1,
               .memory = 1e8,
               .wanted = 1e7,
               .is_hedged = true,
               .free_memory = free_memory,
               .observer = {.on_shortage = [&] { ++shortages; }}});
    const bool fits = free_memory > 1e7;
    CHECK((output_of(race) == numbers_below(20)) == !fits);
    CHECK(shortages == (fits ? 0 : 1));
  }
}

TEST_CASE("a silent race writes nothing, and gives up at its limits") {
  Race short_enough = race_of(scripted(numbers_below(10'000), 100, 0), {}, true, 1e9);
  CHECK(output_of(short_enough).empty());
  CHECK(!short_enough.gave_up());
  CHECK(short_enough.matches()->size() == 10'000);
  Race endless = race_of(stalling(), {}, true, 1e8);
  CHECK(output_of(endless).empty());
  CHECK((endless.gave_up() && !endless.is_out_of_room()));
  Race many = race_of(scripted(numbers_below(300'000), 300'000, 0), {}, true, 1e12);
  CHECK(output_of(many).empty());
  CHECK((many.gave_up() && many.is_out_of_room()));
}

TEST_CASE("a solver that fails gives way to the next") {
  const Query query = planted_list(5, 16, 1000, 8);
  engine::Run run({});
  const kernels::SolverContext context = engine::solver_context(run);
  const auto reduced = std::make_shared<const kernels::ReducedProblem>(
      reduce(engine::CheckedQuery(query).problem, std::nullopt).value());
  const kernels::ListSolver unfit{
      .name = "unfit",
      .start = [](const kernels::ReducedPointer&, const kernels::SolverCost&,
                  const kernels::SolverContext&) {
        return kernels::SolverWork{{{1, [](std::size_t) { throw std::range_error("too skew"); }}}};
      }};
  const auto entrant = [&](const kernels::ListSolver& solver, double price) {
    return Entrant{{&solver}, price, solver_jobs({&solver}, reduced, context), 1e9};
  };
  for (const bool is_hedged : {false, true}) {
    Race race = race_of(entrant(unfit, 1), {entrant(unfit, 2), entrant(kernels::depth_first, 3)},
                        is_hedged);
    CHECK(sorted(output_of(race)) == sorted(brute_force(query)));
    Race hopeless = race_of(entrant(unfit, 1), {entrant(unfit, 2)}, is_hedged);
    CHECK_THROWS_WITH(output_of(hopeless), "too skew");
  }
}

}  // namespace sumforge::testing
