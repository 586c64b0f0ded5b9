// Counting by Bostan and Mori's halving, for a few small values with many repeats and a vast sum.
#pragma once

#include "engine/planning/whole_query.hpp"
#include "kernels/counting/halving.hpp"

namespace sumforge::engine {

/// Returns nothing unless the query has repeats, and no length, further sum or target. Its family
/// must not be endless, but its values may have any number of uses.
std::optional<kernels::Halving> halving_for(const WholeQuery& query);

}  // namespace sumforge::engine
