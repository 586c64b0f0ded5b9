// Ranks in the stream order: by sum, then by length if one was asked for, then by mask.
#pragma once

#include <gmpxx.h>

#include <vector>

#include "kernels/problem.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// How many of the problem's subsets come before `subset`, which is one of them.
mpz_class rank_of(const Problem& problem, MaskView subset, Supervisor& supervisor);

/// The subsets with these ranks, in the order given; none if a rank is past the end.
std::vector<Mask> unrank(const Problem& problem, const std::vector<mpz_class>& ranks,
                         Supervisor& supervisor);

/// Of unrank() for one rank, at most.
Cost unrank_cost(const Problem& problem);

}  // namespace sumforge::kernels
