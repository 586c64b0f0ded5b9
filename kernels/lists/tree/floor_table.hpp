// The subsets of a problem's lightest items, its floor, looked up by sum and length.
#pragma once

#include "kernels/lists/tables/subset_sums.hpp"
#include "kernels/lists/tables/sum_index.hpp"
#include "kernels/lists/tree/tree.hpp"

namespace sumforge::kernels {

class FloorTable {
 public:
  /// Of the lightest `items`, which end with a whole group.
  FloorTable(const ReducedProblem& reduced, std::size_t items);
  BuildSteps build_steps(Supervisor& supervisor);

  /// The entries [first, last) that have a branch's sums and length, in the listing's order.
  std::pair<std::size_t, std::size_t> find(const Branch& branch) const {
    return branch.sums.lo > total_ ? std::pair<std::size_t, std::size_t>()
                                   : index_.find(key_of(branch));
  }
  /// The entries' masks lie end to end.
  const Word* mask(std::size_t entry) const { return masks_.data() + entry * words_; }

 private:
  Sums key_of(const Branch& branch) const {
    const Length length = std::min(branch.length, uses_ + 1);
    return Sums{std::max<Sum>(branch.sums.lo, 0), std::min(branch.sums.hi, total_)} +
           length * offset_;
  }

  const ReducedProblem& reduced_;
  std::size_t items_;
  Length uses_;
  std::size_t words_;
  Sum total_;
  /// Added for each use. It outweighs all the sums, so the entries go by length first.
  Sum offset_;
  SumIndex<Code> index_;
  TableArray<Word> masks_;
};

}  // namespace sumforge::kernels
