// The paper's local searches: from an extreme subset of a class, through all its neighbours.
//
// A move shifts two elements by one in opposite directions, which keeps the sum and the length.
// The subsets of a class are partitions that fit in a box, and a move is a step in their dominance
// order. The two seeds are that order's ends, so every subset is reached from either. Cost: up to
// l^2 / 2 lookups for each subset, and memory for all of them.
#pragma once

#include "kernels/consecutive/searches/subset_class.hpp"

namespace sumforge::kernels {

/// The last and the first of a class of {1..n}, as ascending tuples in lexicographic order: the
/// most tightly packed and the most widely spread. Nothing if the class is empty.
std::optional<std::vector<Element>> maximal_subset(Element n, std::int64_t sum, Length length);
std::optional<std::vector<Element>> minimal_subset(Element n, std::int64_t sum, Length length);

extern const Search local_from_maximal;
extern const Search local_from_minimal;

}  // namespace sumforge::kernels
