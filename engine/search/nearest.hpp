// Finds the sums nearest a query's target, after which it is a query for those sums like any other.
//
// On a tie it is the range between the two, which has been proved to hold nothing else.
#pragma once

#include "engine/planning/checked_query.hpp"

namespace sumforge::engine {

/// Checks the query. If it asks for the nearest sum, finds that sum and narrows the query to it.
CheckedQuery settled_query(const Query& query, Run& run);

/// Narrows a query that is to be listed, with the algorithm that the options name. If the time
/// limit ends the search, this may not throw, but leave the run failed and the problem empty. The
/// listing then gives the best subsets found before it throws.
void narrow_to_nearest(CheckedQuery& checked, Run& run);

/// Checks a query that is to be listed, and narrows it as narrow_to_nearest() does.
CheckedQuery query_to_list(const Query& query, Run& run);

/// Narrows the query to its sum that is closest to the target, whether or not a subset has that.
void narrow_to_target(CheckedQuery& checked);

}  // namespace sumforge::engine
