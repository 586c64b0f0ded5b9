// Tells a person how a query would be listed, and what that is forecast to take.
#pragma once

#include <sumforge/planning.hpp>

#include "engine/planning/checked_query.hpp"

namespace sumforge::engine {

/// The query's sums are those that will be listed, so it has been narrowed if it has a target.
PlanReport report_on(const CheckedQuery& checked, Run& run);

/// Returns one line of a report's text.
std::string report_line(std::string_view topic, std::string_view text);

}  // namespace sumforge::engine
