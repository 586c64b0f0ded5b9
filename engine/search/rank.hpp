// The place of a subset in its family's listing: by counting under {1..n}, else by listing.
#pragma once

#include <gmpxx.h>

#include "engine/planning/checked_query.hpp"

namespace sumforge::engine {

/// Returns the rank of a subset that the family holds.
mpz_class rank_in(const CheckedQuery& checked, MaskView subset, Run& run);

}  // namespace sumforge::engine
