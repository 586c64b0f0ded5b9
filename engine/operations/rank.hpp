// The place of a subset in its family's listing: by counting under {1..n}, else by listing.
#pragma once

#include <gmpxx.h>

#include "engine/planning/checked_query.hpp"

namespace sumforge::engine {

/// The family holds the subset.
mpz_class rank_in(const CheckedQuery& checked, MaskView subset, Run& run);

}  // namespace sumforge::engine
