// Runs a plan's jobs on TBB and sends what they find down a route.
#pragma once

#include "engine/execution/route.hpp"
#include "engine/planning/plan.hpp"

namespace sumforge::engine {

void run_jobs(Plan& plan, Route route, bool ordered, Run& run);

/// The route that gives a sink the masks themselves.
Route block_route(const std::function<void(const Block&)>& sink, std::size_t words);

}  // namespace sumforge::engine
