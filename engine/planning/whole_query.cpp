#include "engine/planning/whole_query.hpp"

#include <numeric>

#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

using namespace kernels;

Mask mask_of_any(const std::vector<std::uint32_t>& members, std::size_t positions) {
  Mask mask(words_for(positions));
  for (const std::uint32_t position : members) {
    check_position(position, positions);
    if (!holds(mask, position - 1)) flip(mask, position - 1);
  }
  return mask;
}

std::vector<std::uint64_t> allowed_uses_of(const Query& query, MaskView included,
                                           std::size_t size) {
  std::vector<std::uint64_t> allowed = query.repeat_by_position;
  if (!allowed.empty() && query.repeat != 1)
    reject("a query has either one number of repeats or one for each position, not both");
  if (!allowed.empty() && allowed.size() != size)
    reject("there are {} numbers of repeats for {} positions", allowed.size(), size);
  allowed.resize(size, query.repeat);
  const Mask excluded = mask_of_any(query.exclude, size);
  for (std::size_t i = 0; i < size; ++i) {
    if (holds(included, i) && holds(excluded, i))
      reject("position {} is both included and excluded", i + 1);
    if (holds(included, i) && allowed[i] == 0)
      reject("position {} is included, but may be used 0 times", i + 1);
    if (holds(excluded, i)) allowed[i] = 0;
  }
  return allowed;
}

std::vector<WholeColumn> further_columns(const Query& query, std::size_t size) {
  std::vector<WholeColumn> columns;
  for (const auto& [values, sum] : query.also) {
    try {
      if (values.size() != size)
        reject("there are {} values for {} positions", values.size(), size);
      columns.emplace_back(values, sum, 0);
    } catch (const Error& error) {
      reject("further sum {}: {}", columns.size() + 1, error.what());
    }
  }
  return columns;
}

}  // namespace

void check_position(std::uint32_t position, std::size_t positions) {
  if (position < 1 || position > positions)
    reject("{} is not among the positions 1..{}", position, positions);
}

Lengths checked_lengths(const Range<std::int64_t>& length) {
  const Lengths lengths{length.min.value_or(0), length.max.value_or(INT64_MAX)};
  if (lengths.lo < 0 || lengths.hi < 0) reject("a length cannot be negative");
  if (lengths.empty()) reject("the length range {}..{} is backwards", lengths.lo, lengths.hi);
  return lengths;
}

UseLimits use_limits(const Query& query, const Range<Decimal>& asked, Sums sums) {
  UseLimits limits{.least_length = query.length.min.value_or(0),
                   .greatest_length = query.length.max};
  if (asked.min) limits.least_sum = sums.lo;
  if (asked.max) limits.greatest_sum = sums.hi;
  return limits;
}

WholeQuery::WholeQuery(const Query& query)
    : is_list(!query.values.empty()),
      repeats(query.repeat > 1 || !query.repeat_by_position.empty()),
      distinct(query.distinct),
      target(query.nearest) {
  if (is_list && query.n != 0) reject("a query has either n or values, not both");
  const std::size_t size = is_list ? query.values.size() : query.n;
  if (size > max_positions) {
    reject("{} {}, above the limit of {}", is_list ? "the list's length is" : "n is", size,
           max_positions);
  }
  WholeColumn own(query.values, query.sum, query.tolerance);
  decimals = own.decimals;
  values = std::move(own.values);
  sums = own.sums;
  if (!is_list) {
    values.resize(size);
    std::iota(values.begin(), values.end(), Sum{1});
  }
  also = further_columns(query, size);
  included = mask_of_any(query.include, size);
  allowed_uses = allowed_uses_of(query, included, size);
  lengths = checked_lengths(query.length);
  limits = use_limits(query, query.sum, sums);
}

}  // namespace sumforge::engine
