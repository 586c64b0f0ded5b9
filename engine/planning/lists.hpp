// Planning for lists of values: the kernels' campaign, and what to tell of work that is hopeless.
#pragma once

#include "engine/planning/algorithms.hpp"
#include "kernels/lists/campaign.hpp"

namespace sumforge::engine {

/// With no method given, each length gets the one that is forecast to be quickest.
kernels::Campaign campaign_for(const Family& family, const kernels::Method* method, Run& run);

/// Warns of a search that is astronomic, and refuses a skip that is.
std::unique_ptr<kernels::Kernel> prepare_list(const Request& request,
                                              const kernels::Method* method);

/// Such as "3 years of a core".
std::string effort_text(double steps);

}  // namespace sumforge::engine
