// The paper's Basic Bucket: one bucket for each subset still to be found, filled greedily from
// quotas that say how many of those subsets hold each element.
//
// Between rounds the quotas are the element distribution of the solutions not yet found. A wrong
// bucket is recorded only once it is dead, so no beginning of such a solution is ever recorded. A
// round's first bucket sees the full quotas, so it is a solution or dead: the table grows in every
// round, and the search ends with all of them. Cost: rounds * buckets * n lookups.
#pragma once

#include "kernels/searches/subset_class.hpp"

namespace sumforge::kernels {

extern const Search basic_bucket;

}  // namespace sumforge::kernels
