// Counting from two sorted halves, for a short list of large values with very many matches.
#pragma once

#include "engine/counting/counter.hpp"

namespace sumforge::engine {

/// Returns the steps that such a count would take, or more than `enough_steps`. They are infinite
/// if the halves cannot give that grouping or meet the further sums.
double steps_by_halves(const kernels::Presolved& presolved, kernels::Grouping by,
                       double enough_steps, Run& run);

/// The problem has to last as long as the counter.
std::unique_ptr<Counter> make_halves_counter(const kernels::Presolved& presolved,
                                             kernels::Grouping by, Run& run);

}  // namespace sumforge::engine
