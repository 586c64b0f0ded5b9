// Counting and sampling by listing, for lists of values too sparse for tables.
#pragma once

#include "engine/counting/counter.hpp"
#include "engine/counting/sampler.hpp"
#include "engine/planning/algorithms.hpp"

namespace sumforge::engine {

std::unique_ptr<Counter> make_listing_counter(const CheckedQuery& checked, kernels::Grouping by,
                                              Run& run);

/// The sampler counts by the listing for one purpose, and draws places in that for the other.
std::unique_ptr<Sampler> make_listing_sampler(const CheckedQuery& checked, Purpose counting,
                                              Purpose drawing, Run& run);

}  // namespace sumforge::engine
