// Upper bounds on counts, in bits, which size the tables before anything is counted.
#pragma once

#include <span>

#include "kernels/interval.hpp"

namespace sumforge::kernels {

/// log2 of n choose k.
double binomial_bits(Length n, Length k);

/// A weight that may be taken up to `copies` times: 1 + q^w + ... + q^(copies * w).
struct Factor {
  Sum weight = 0;
  Length copies = 1;
};

/// The logarithm of such a factor where q^weight is e^-decay.
double log_factor(double decay, Length copies);

/// At least log2 of the number of ways to choose from `factors`, whose weights are not negative and
/// ascend, with a sum of at most `most`.
double subset_bits(std::span<const Factor> factors, Sum most);

/// At least log2 of the number of ways to choose `length` of so many uses in so many groups.
double choice_bits(Length uses, Length groups, Length length);

/// At least log2 of the number of partitions of all the integers up to `most`.
double partition_bits(Sum most);

}  // namespace sumforge::kernels
