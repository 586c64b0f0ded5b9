// Counting, sampling and ranking by listing, for lists of values too sparse for tables.
#pragma once

#include <sumforge/subset.hpp>

#include "engine/operations/counter.hpp"
#include "engine/planning/algorithms.hpp"

namespace sumforge::engine {

/// It counts by the listing for that purpose. Draws are places in that of Purpose::seeded_draws.
std::unique_ptr<Counter> make_listing_counter(const CheckedQuery& checked, kernels::Grouping by,
                                              Purpose purpose, Run& run);

/// Nothing if it is not among the first `most`.
std::optional<std::uint64_t> rank_by_listing(const CheckedQuery& checked, MaskView subset,
                                             std::uint64_t most, Run& run);

/// Returns the first subset of the listing, if it has any.
std::optional<Mask> first_match(const CheckedQuery& checked, Run& run);

/// Gives `sink` the whole listing, one block at a time, whatever the options say of a window.
void list_all(const CheckedQuery& checked, const std::function<void(const Block&)>& sink, Run& run);

}  // namespace sumforge::engine
