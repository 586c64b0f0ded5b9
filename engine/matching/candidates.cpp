#include "engine/matching/candidates.hpp"

#include "engine/planning/fields.hpp"
#include "engine/search/driver.hpp"

namespace sumforge::engine {
namespace {

// These are the times to presolve, and to keep one match.
constexpr double presolve_steps_per_item = 1000;
constexpr double candidate_steps = 300;

// `classes` has the item class of each of the problem's fields.
CandidateList search_candidates(kernels::Problem problem, const std::vector<std::uint32_t>& classes,
                                const Fields& fields, std::size_t wanted, Effort& effort) {
  Run& run = effort.run();
  CandidateList list{.shortest = problem.lengths.lo};
  const auto on_length = [&list](Length length) {
    if (list.found.empty()) list.shortest = length;
  };
  const auto keep = [&](const Block& block) {
    effort.spend(candidate_steps);
    Candidate candidate;
    fields.for_each(block.words, [&](std::size_t index, std::uint32_t uses) {
      candidate.uses.push_back({classes[index], static_cast<int>(uses)});
      candidate.length += static_cast<int>(uses);
    });
    std::ranges::sort(candidate.uses);
    list.found.push_back(std::move(candidate));
    return list.found.size() < wanted;
  };
  const double presolve_steps = presolve_steps_per_item * static_cast<double>(problem.size());
  if (!effort.suffices(HUGE_VAL, [&] { effort.spend(presolve_steps); })) return list;
  kernels::ListSearch search(
      presolve(std::move(problem), run),
      {.order = kernels::Order::short_if_cheap, .observer = {.on_length = on_length}},
      {.memory = candidate_table_bytes(run) / kernels::race_memory_factor,
       .simd = run.simd(),
       .supervisor = run,
       .deciding_matches = static_cast<double>(wanted)});
  list.complete = search_within(std::move(search), keep, effort) == Ending::complete;
  std::ranges::sort(list.found);
  if (list.complete && !list.found.empty()) list.shortest = list.found.front().length;
  return list;
}

}  // namespace

CandidateList list_candidates(const CandidateRequest& request, Effort& effort) {
  if (request.lengths.empty()) return {.complete = true};
  std::vector<std::uint32_t> classes;
  for (std::uint32_t i = request.target.eligible.first; i < request.target.eligible.last; ++i) {
    if (request.room[i] > 0) classes.push_back(i);
  }
  std::ranges::sort(classes, {},
                    [&](std::uint32_t i) { return std::pair(request.problem.items[i].value, i); });
  std::vector<std::uint32_t> copies;
  copies.reserve(classes.size());
  for (const std::uint32_t i : classes)
    copies.push_back(
        static_cast<std::uint32_t>(std::min<Length>(request.room[i], request.lengths.hi)));

  const Fields fields(copies);
  kernels::Problem problem{.base = Mask(kernels::words_for(fields.bits())),
                           .sums = request.target.sums,
                           .lengths = request.lengths};
  for (std::size_t i = 0; i < classes.size(); ++i)
    problem.items.push_back(
        {request.problem.items[classes[i]].value, fields[i].first_bit, copies[i]});
  problem.repeats = problem.has_ties();
  problem.tighten();
  return search_candidates(std::move(problem), classes, fields, request.wanted, effort);
}

double candidate_table_bytes(const Run& run) {
  // Larger tables would speed up the few searches that are long, and let fewer threads run at once.
  constexpr double most_bytes = 192e6;
  return std::min(most_bytes, run.memory() / 2);
}

}  // namespace sumforge::engine
