// The table of solvers. A new one needs only a row here: the planner, the races, the list of
// algorithms and the tests all go by it.
#pragma once

#include <array>

#include "kernels/lists/groups/choice_search.hpp"
#include "kernels/lists/lattice/lattice.hpp"
#include "kernels/lists/mitm/core.hpp"
#include "kernels/lists/mitm/middle.hpp"
#include "kernels/lists/tree/depth_first.hpp"
#include "kernels/lists/tree/k_sum.hpp"
#include "kernels/lists/tree/kd_search.hpp"

namespace sumforge::kernels {

inline constexpr std::array list_solvers{
    &table_walk,     &meet_in_the_middle, &k_sum, &depth_first, &kd_search, &core_search,
#ifdef SUMFORGE_LATTICE
    &lattice_search,
#endif
    &choice_search,
};

}  // namespace sumforge::kernels
