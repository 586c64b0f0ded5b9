// The paper's Basic Bucket: one bucket for each subset still to be found, filled greedily from
// quotas that say how many of those subsets hold each element.
//
// No bucket may form a set that is recorded. A wrong bucket stays recorded only if it is dead:
// every smaller element that it could take leads to a recorded set. Between rounds the quotas are
// those of the missing solutions, so a set that smaller elements complete to one of them is never
// dead. A round's first bucket has the full quotas, so it is a solution or dead. Every round thus
// records a new set, and the search ends with all the solutions. Cost: rounds * buckets * n
// lookups.
#pragma once

#include "kernels/consecutive/searches/subset_class.hpp"

namespace sumforge::kernels {

extern const Search basic_bucket;

}  // namespace sumforge::kernels
