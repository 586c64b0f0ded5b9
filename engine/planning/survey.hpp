// A census by listing, for lists of values too sparse for tables.
#pragma once

#include <sumforge/subset.hpp>

#include "engine/planning/census.hpp"

namespace sumforge::engine {

std::unique_ptr<Census> make_survey(const Family& family, kernels::Grouping by, Run& run);

mpz_class rank_by_listing(const Family& family, MaskView subset, Run& run);

/// Gives `sink` the whole listing, one block at a time, whatever the options say of a window.
void survey(const Family& family, const std::function<void(const Block&)>& sink, Run& run);

}  // namespace sumforge::engine
