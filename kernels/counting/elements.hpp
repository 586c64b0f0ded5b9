// The paper's element distribution ED, read off SD or LD.
//
// The subsets of sum s that hold an item of weight w match those of sum s - w that lack it, so
// ED[s] = SD[s - w] - ED[s - w]. Unrolled, that is an alternating sum towards either end of the
// table, and no table for each element is needed. With lengths, each step also moves one row.
//
// Of c tied items, the k-th to be chosen is in the subsets that hold at least k of them. Their
// series is SD times (q^(kw) - q^((c+1)w)) / (1 - q^((c+1)w)), which is the above for c = k = 1.
#pragma once

#include "kernels/counting/distribution.hpp"
#include "kernels/counting/length_rows.hpp"

namespace sumforge::kernels {

/// For a problem whose lengths do not matter; `row` reaches from its sums to the nearer end.
void tabulate_elements(const Problem& problem, const Row& row, bool by_sum, Supervisor& supervisor,
                       const GroupSink& sink);

/// Some of a problem's sums and lengths, and how many subsets have them.
struct Share {
  Sums sums;
  Lengths lengths;
  mpz_class count;
};

/// Reports each share's elements under its first sum and its first length.
void tabulate_elements(const Problem& problem, const LengthRows& rows,
                       const std::vector<Share>& shares, Supervisor& supervisor,
                       const GroupSink& sink);

}  // namespace sumforge::kernels
