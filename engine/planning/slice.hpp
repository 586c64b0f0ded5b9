// Which part of a listing is wanted, by which algorithm, and from there to a plan.
#pragma once

#include <gmpxx.h>

#include "engine/execution/plan.hpp"
#include "engine/planning/algorithms.hpp"

namespace sumforge::engine {

/// The stretch of a listing that skip, limit and shard leave.
struct Slice {
  Slice(const CheckedQuery& checked, Run& run, Output kind = Output::masks);
  /// This slice is all of a listing, whatever the options say.
  explicit Slice(const Algorithm& chosen) : algorithm(chosen) {}

  /// Returns how many subsets it holds, if that is quick to tell or has been worked out anyway. A
  /// family of {1..n} too large to count is taken to have 2^64.
  std::optional<mpz_class> size(const CheckedQuery& checked, Run& run) const;
  /// Returns how many it holds of a family with so many.
  mpz_class clipped(const mpz_class& total) const;
  /// Leaves out the first `subsets`, which an earlier run has written.
  void advance(const mpz_class& subsets);

  const Algorithm& algorithm;
  mpz_class first;
  std::optional<mpz_class> most;
  /// Where there are no ranks, the subsets of an earlier run are counted here and not in `first`.
  mpz_class behind_bookmark;
  /// Whether `most` is the size itself.
  bool exact = false;
  /// Where ranks cannot divide the work, jobs are dealt out in turn instead.
  Shard jobs;
  Purpose purpose = Purpose::internal;
  Output output = Output::masks;
  /// Whether the listing is best first. It has no ranks and no fixed jobs, so it resumes by
  /// searching again and skipping.
  bool is_best_first = false;
  /// Whether another algorithm may be chosen, which gives the same subsets in another order.
  bool auto_in_any_order = false;
};

/// Prepares the slice's algorithm.
Plan make_plan(const CheckedQuery& checked, const Slice& slice, Run& run);

}  // namespace sumforge::engine
