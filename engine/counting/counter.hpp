// Counts a family in the way that is forecast to cost least: from tables, from two sorted halves,
// or by listing it.
#pragma once

#include "engine/planning/checked_query.hpp"
#include "engine/runtime/run.hpp"
#include "kernels/counting/distribution.hpp"

namespace sumforge::engine {

class Counter {
 public:
  virtual ~Counter() = default;

  virtual mpz_class total() = 0;
  /// Reports the groups that were asked for when the counter was made.
  virtual void tabulate(const kernels::GroupSink& sink) = 0;
};

/// Tells whether the total is forecast to cost so little that it can be worked out unasked.
bool counts_quickly(const CheckedQuery& checked, Run& run);

/// The query has to last as long as the counter.
std::unique_ptr<Counter> counter_for(const CheckedQuery& checked, kernels::Grouping by, Run& run);

/// Returns the total. Unlike a counter, this also serves some queries with too many uses to list.
mpz_class count_all(const Query& query, Run& run);

/// Tells whether a short search proves that the query has no match, and so saves tables that would
/// take `steps`.
bool is_empty_for_less(const CheckedQuery& checked, double steps, Run& run);

/// Announces tables that fit in memory and would take hours.
void warn_of_long_count(kernels::Cost tables, const Run& run);

}  // namespace sumforge::engine
