// The search of any problem by the list solvers, also of one with a congruence.
//
// The remainders of a subset's values add up to the wanted remainder plus some multiple of the
// modulus. Each multiple is an ordinary problem, and they are searched one after another, from the
// likeliest outwards. There are at most as many as a subset has members.
#pragma once

#include "kernels/lists/planner/list_search.hpp"

namespace sumforge::kernels {

std::unique_ptr<Kernel> search_of(const Problem& problem, const SearchSettings& settings,
                                  const SolverContext& context);

/// Forecasts all of that search. With a congruence, the likeliest multiple stands for the others.
ListingCost cost_of_search(const Problem& problem, const SearchSettings& settings,
                           const SolverContext& context);

/// Estimates the problem's matches, which takes far less time than a forecast.
double expected_matches(const Problem& problem, const SolverContext& context);

}  // namespace sumforge::kernels
