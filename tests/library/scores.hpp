// The oracle for limits on groups, a modulus and listings that are best first.
#pragma once

#include "multisets.hpp"

namespace sumforge::testing {

/// Each gives a query of whole numbers one of the options, in any of its forms.
void add_groups(Query& query, Random& random);
void add_modulus(Query& query, Random& random);
void add_objective(Query& query, Random& random);

/// Returns what brute_force_uses() would, if it knew these options. The order is any.
std::vector<Uses> brute_force_family(const Query& query, std::uint32_t most);

/// Returns a number for each subset, which is less for a better one.
std::vector<Units> costs_of(const std::vector<Uses>& family, const Query& query);

}  // namespace sumforge::testing
