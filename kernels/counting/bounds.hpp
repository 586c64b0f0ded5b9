// Upper bounds on counts, in bits, which size the tables before anything is counted.
#pragma once

#include <span>

#include "kernels/interval.hpp"

namespace sumforge::kernels {

/// log2 of n choose k.
double binomial_bits(Length n, Length k);

/// At least log2 of the number of subsets of `weights`, which are not negative and ascend, whose
/// sum is at most `most`.
double subset_bits(std::span<const Sum> weights, Sum most);

/// At least log2 of the number of partitions of all the integers up to `most`.
double partition_bits(Sum most);

}  // namespace sumforge::kernels
