#include "engine/planning/fingerprint.hpp"

#include <fmt/format.h>

#include <sumforge/machine.hpp>

#include "engine/runtime/fnv_hash.hpp"

namespace sumforge::engine {
namespace {

std::uint64_t hash_of_problem(const kernels::Problem& problem) {
  std::uint64_t hash = fnv_hash("");
  const auto add = [&hash](const auto&... numbers) {
    ((hash = fnv_hash({reinterpret_cast<const char*>(&numbers), sizeof numbers}, hash)), ...);
  };
  add(problem.sums.lo, problem.sums.hi, problem.lengths.lo, problem.lengths.hi, problem.by_length);
  for (const Word word : problem.base) add(word);
  for (const kernels::Item& item : problem.items)
    add(item.weight, item.bit, item.copies, item.tied);
  std::vector<kernels::Column> columns = problem.also;
  if (problem.congruence) {
    columns.push_back(problem.congruence->column);
    add(problem.congruence->modulus);
  }
  for (const kernels::Column& column : columns) {
    add(column.sums.lo, column.sums.hi);
    for (const Sum weight : *column.by_bit) add(weight);
  }
  return hash;
}

}  // namespace

std::uint64_t hash_of_decisions(const kernels::Problem& problem, std::string_view decisions) {
  return fnv_hash(decisions, hash_of_problem(problem));
}

// The orders under {1..n} are the same in every release, and 'stream' and 'product' share their
// ranks. The jobs of a list's search may change with any commit.
std::string plan_fingerprint(const kernels::Problem& problem, const Algorithm& algorithm,
                             const kernels::Kernel& kernel,
                             std::optional<std::uint64_t> saved_plan) {
  const std::string decisions = algorithm.for_lists
                                    ? fmt::format("{} {} {} {}", version(), commit(),
                                                  kernel.decisions(), saved_plan.value_or(0))
                                    : std::string(algorithm.ranked ? "ranks" : algorithm.name);
  return fmt::format("{:016x}", hash_of_decisions(problem, decisions));
}

}  // namespace sumforge::engine
