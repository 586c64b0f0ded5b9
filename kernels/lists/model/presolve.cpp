#include "kernels/lists/model/presolve.hpp"

#include "kernels/lists/model/columns.hpp"
#include "kernels/lists/model/reduced_problem.hpp"
#include "kernels/lists/model/relaxation.hpp"
#include "kernels/lists/model/remainders.hpp"

namespace sumforge::kernels {
namespace {

// Any solver goes through so few uses sooner than their remainders could be tabulated.
constexpr Length few_uses = 24;

// Tied items are taken out only together, so that no group is broken up. Returns the number of uses
// that have gone into the base.
Length take_out_decided_items(Problem& problem, const Implications& implied) {
  std::vector<Item> undecided;
  Length decided = 0;
  auto next = implied.uses.begin();
  for (const ItemGroup& group : groups_of(problem.items)) {
    Lengths uses{0, 0};
    for (const Lengths each : std::span(next, group.items.size()))
      uses = {uses.lo + each.lo, uses.hi + each.hi};
    next += std::ssize(group.items);
    if (uses.lo == group.copies) {
      group.flip(problem.base, group.copies);
      problem.sums = problem.sums - group.total();
      decided += group.copies;
    } else if (uses.hi > 0) {
      undecided.insert(undecided.end(), group.items.begin(), group.items.end());
    }
  }
  problem.items = std::move(undecided);
  problem.lengths = problem.lengths - decided;
  problem.tighten();
  return decided;
}

// Tells whether the weights' common factor and their remainders leave any of the sums.
bool has_reachable_remainder(const Problem& problem) {
  if (divided(problem.sums, common_factor(problem.items)).empty()) return false;
  return problem.sums.size() > Remainders::usual_sums_tried ||
         Remainders(problem.items).may_reach(problem.sums, problem.size());
}

Presolved without_subsets(Problem problem) {
  problem.sums = {};
  problem.also.clear();
  return {std::move(problem), {}};
}

}  // namespace

Presolved presolve(Problem problem, Supervisor& supervisor) {
  if (problem.hopeless()) return without_subsets(std::move(problem));
  Lengths lengths = problem.lengths;
  Length decided = 0;
  if (!problem.also.empty()) {
    const Implications implied = implications_of_sums(problem, supervisor);
    if (implied.lengths.empty()) return without_subsets(std::move(problem));
    decided = take_out_decided_items(problem, implied);
    lengths = (implied.lengths - decided) & problem.lengths;
  }
  // The sieve goes by the problem's own sum, whose endings packing would hide.
  LengthSieve sieve;
  if (problem.uses() > few_uses && !problem.hopeless()) {
    sieve = LengthSieve(problem);
    lengths = has_reachable_remainder(problem) ? sieve.trimmed(lengths) : Lengths{};
  }
  if (lengths.empty() || problem.hopeless()) return without_subsets(std::move(problem));

  problem.by_length = problem.lengths_matter();
  if (problem.by_length) problem.lengths = lengths;
  std::optional<Problem> unpacked;
  if (!problem.also.empty()) unpacked = std::exchange(problem, packed(problem));
  if (std::ranges::count(problem.also, true, &Column::is_packed) < 2) unpacked.reset();
  if (problem.hopeless()) return without_subsets(std::move(problem));
  lengths = lengths & problem.lengths;
  return {std::move(problem), lengths, std::move(sieve), decided, std::move(unpacked)};
}

}  // namespace sumforge::kernels
