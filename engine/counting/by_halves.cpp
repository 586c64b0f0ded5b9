#include "engine/counting/by_halves.hpp"

#include <cmath>

#include "kernels/lists/mitm/half_count.hpp"

namespace sumforge::engine {
namespace {

// Repeats can make more lengths than are worth looking at one by one.
constexpr Length most_halved_lengths = 1024;

// Calls `visit` with each length and its problem, or with a single problem for all the lengths,
// until it returns false.
template <class Visit>
void for_each_part(const kernels::Presolved& presolved, kernels::Grouping by, Visit visit) {
  const kernels::Problem& problem = presolved.problem;
  const bool by_length = by.length || problem.by_length;
  const kernels::Lengths lengths = by_length ? presolved.lengths : kernels::Lengths{0, 0};
  for (Length length = lengths.lo; length <= lengths.hi && !problem.hopeless(); ++length) {
    const auto reduced = reduce(problem, by_length ? std::optional(length) : std::nullopt);
    if (reduced && !visit(length, *reduced)) return;
  }
}

class HalvesCounter final : public Counter {
 public:
  HalvesCounter(const kernels::Presolved& presolved, kernels::Grouping by, Run& run)
      : presolved_(presolved), by_(by), run_(run) {
    run.stats().algorithm = "mitm";
  }

  mpz_class total() override {
    mpz_class all;
    count_parts([&](const kernels::Group&, const mpz_class& count) { all += count; });
    return all;
  }

  void tabulate(const kernels::GroupSink& sink) override { count_parts(sink); }

 private:
  void count_parts(const kernels::GroupSink& sink) const {
    for_each_part(presolved_, by_, [&](Length length, const kernels::ReducedProblem& reduced) {
      if (const mpz_class count = count_by_halves(reduced, run_); count != 0)
        sink({.length = length + presolved_.decided_length}, count);
      return true;
    });
  }

  const kernels::Presolved& presolved_;
  kernels::Grouping by_;
  Run& run_;
};

}  // namespace

double steps_by_halves(const kernels::Presolved& presolved, kernels::Grouping by,
                       double enough_steps, Run& run) {
  if (by.sum || by.element || presolved.problem.needs_filter() ||
      ((by.length || presolved.problem.by_length) &&
       presolved.lengths.size() > most_halved_lengths))
    return HUGE_VAL;
  double steps = 0;
  for_each_part(presolved, by, [&](Length /*length*/, const kernels::ReducedProblem& reduced) {
    run.poll();
    steps += cost_of_halves(reduced, run).steps;
    return steps <= enough_steps && std::isfinite(steps);
  });
  return steps;
}

std::unique_ptr<Counter> make_halves_counter(const kernels::Presolved& presolved,
                                             kernels::Grouping by, Run& run) {
  return std::make_unique<HalvesCounter>(presolved, by, run);
}

}  // namespace sumforge::engine
