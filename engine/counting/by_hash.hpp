// Sampling by listing, with draws that do not depend on the listing's order.
//
// A draw is a place among the subsets sorted by a hash of their masks. One listing counts how many
// fall into each range of hashes, and another collects the ranges that were drawn from. So a seed
// means the same whichever kernel lists them.
#pragma once

#include "engine/counting/sampler.hpp"

namespace sumforge::engine {

std::unique_ptr<Sampler> make_hash_sampler(const CheckedQuery& checked, Run& run);

}  // namespace sumforge::engine
