// Exact counts of a problem's subsets, in all or grouped: the paper's SD, LD and ED.
#pragma once

#include <gmpxx.h>

#include <functional>

#include "kernels/counting/series.hpp"
#include "kernels/problem.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// What to group by. At most two keys go together.
struct Grouping {
  bool sum = false;
  bool length = false;
  bool element = false;
};

/// The sum and the length are those of the chosen items. Fields not grouped by mean nothing.
struct Group {
  Sum sum = 0;
  Length length = 0;
  std::uint32_t bit = 0;
};

using GroupSink = std::function<void(const Group&, const mpz_class& count)>;

/// Reports the groups that are not empty, ascending. With a modulus, which is not for elements,
/// the counts are only congruent to the true ones.
void tabulate(const Problem& problem, Grouping by, Supervisor& supervisor, const GroupSink& sink,
              Arithmetic arithmetic = {});

Cost tabulation_cost(const Problem& problem, Grouping by, Arithmetic arithmetic = {});

/// How many limbs a term of that table takes as a whole number.
std::size_t tabulation_limbs(const Problem& problem, Grouping by);

mpz_class count_subsets(const Problem& problem, Supervisor& supervisor);

}  // namespace sumforge::kernels
