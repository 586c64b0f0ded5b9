// A census by listing, for lists of values too sparse for tables.
#pragma once

#include <sumforge/subset.hpp>

#include "engine/planning/census.hpp"

namespace sumforge::engine {

std::unique_ptr<Census> make_survey(const Family& family, kernels::Grouping by, Run& run);

/// Nothing if it is not among the first `most`.
std::optional<std::uint64_t> rank_by_listing(const Family& family, MaskView subset,
                                             std::uint64_t most, Run& run);

/// Gives `sink` the whole listing, one block at a time, whatever the options say of a window.
void survey(const Family& family, const std::function<void(const Block&)>& sink, Run& run);

}  // namespace sumforge::engine
