// The solver `groups`, for a list whose items fall into categories with a limit each.
//
// It makes the Choices one after another, so a category's limit always holds and the bounds on the
// other sums allow for it. Options that leave the most likely remainder are tried first, which
// keeps the walk where matches are densest. The last choices are never walked: their combinations
// are in a table that is sorted by the narrowest sum. Every subset is one path and one entry of
// that table.
//
// Cost: up to the product of the numbers of options, divided by the table's size.
#pragma once

#include "kernels/lists/model/solver.hpp"

namespace sumforge::kernels {

extern const ListSolver choice_search;

}  // namespace sumforge::kernels
