#include <sumforge/listing.hpp>

#include "engine/planning/checked_query.hpp"
#include "kernels/consecutive/searches/local_search.hpp"

namespace sumforge {
namespace {

template <class Extreme>
std::optional<std::vector<std::uint32_t>> extreme_of(Extreme extreme, std::uint32_t n,
                                                     std::int64_t sum, std::int64_t length) {
  // Made only to throw for arguments that make no sense or are past a limit.
  const engine::CheckedQuery checked({.n = n, .sum = sum, .length = length});
  const auto subset = extreme(n, sum, length);
  if (!subset) return std::nullopt;
  return std::vector<std::uint32_t>(subset->begin(), subset->end());
}

}  // namespace

std::optional<std::vector<std::uint32_t>> maximal_subset(std::uint32_t n, std::int64_t sum,
                                                         std::int64_t length) {
  return extreme_of(kernels::maximal_subset, n, sum, length);
}

std::optional<std::vector<std::uint32_t>> minimal_subset(std::uint32_t n, std::int64_t sum,
                                                         std::int64_t length) {
  return extreme_of(kernels::minimal_subset, n, sum, length);
}

}  // namespace sumforge
