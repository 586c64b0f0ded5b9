#include "engine/planning/whole_query.hpp"

#include <numeric>

#include "engine/planning/group_limits.hpp"
#include "engine/runtime/decimals.hpp"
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
      columns.emplace_back(values, sum);
      columns.back().name = fmt::format("further sum {}", columns.size());
    } catch (const Error& error) {
      reject("further sum {}: {}", columns.size() + 1, error.what());
    }
  }
  return columns;
}

RemainderColumn remainders_of(const Query& query, const WholeQuery& whole) {
  const Decimal& modulus = query.modulo.value();
  if (modulus <= 0) reject("the modulus has to be above 0");
  if (query.deviations && (query.deviations->least.share != 0 || query.deviations->most.share != 0))
    reject("with --modulo, --tolerance takes amounts and no shares");
  if (query.nearest) reject("--nearest does not go with --modulo; a range of remainders does");
  for (const std::optional<Decimal>& end : {query.sum.min, query.sum.max}) {
    if (end && (*end < 0 || *end >= modulus))
      reject("with --modulo, the sum is a remainder from 0 to below {}, which {} is not",
             modulus.to_string(), end->to_string());
  }
  RemainderColumn column;
  column.decimals = std::max(whole.decimals, modulus.decimals());
  const mpz_class units = scaled(modulus, column.decimals);
  if (units > power_of_ten(most_value_digits))
    reject("with {} decimals, the modulus has more than {} digits", column.decimals,
           most_value_digits);
  column.modulus = to_sum(units);
  const mpz_class scale = power_of_ten(column.decimals - whole.decimals);
  for (const Sum value : whole.values)
    column.values.push_back(remainder(to_sum(to_big(value) * scale % units), column.modulus));

  // A tolerance wraps around, so that a remainder just below the modulus is close to 0.
  Sums sums = Tolerance{query.tolerance, query.deviations}.around(query.sum, column.decimals);
  if (!query.sum.min) sums.lo = 0;
  if (!query.sum.max) sums.hi = column.modulus - 1;
  const Sum first = remainder(sums.lo, column.modulus);
  column.sums = {first, first + std::min(sums.size(), column.modulus) - 1};
  return column;
}

WholeColumn scores_of(const Score& score, const WholeQuery& whole) {
  WholeColumn column;
  if (const auto* const scores = std::get_if<std::vector<Decimal>>(&score)) {
    if (scores->size() != whole.positions())
      reject("there are {} scores for {} positions", scores->size(), whole.positions());
    try {
      column = {*scores, {}};
    } catch (const Error& error) {
      reject("the scores: {}", error.what());
    }
  } else if (std::get<Total>(score) == Total::length) {
    column.values.assign(whole.positions(), 1);
  } else {
    std::tie(column.values, column.decimals) = std::pair(whole.values, whole.decimals);
  }
  return column;
}

std::optional<Objective> objective_of(const Query& query, const WholeQuery& whole) {
  using enum Objective::Aim;
  if (query.maximize ? query.minimize || query.around : query.minimize && query.around)
    reject("a listing has one order, so give only one of --maximize, --minimize and --around");
  if (query.maximize) return Objective{maximize, scores_of(*query.maximize, whole)};
  if (query.minimize) return Objective{minimize, scores_of(*query.minimize, whole)};
  if (query.around) return Objective{around, scores_of(Total::sum, whole), *query.around};
  return std::nullopt;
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

UseLimits use_limits(const Query& query, Sums sums) {
  UseLimits limits{.least_length = query.length.min.value_or(0),
                   .greatest_length = query.length.max};
  if (sums.lo != any_sum.lo) limits.least_sum = sums.lo;
  if (sums.hi != any_sum.hi) limits.greatest_sum = sums.hi;
  return limits;
}

WholeQuery::WholeQuery(const Query& query)
    : is_list(!query.values.empty()),
      repeats(query.repeat > 1 || !query.repeat_by_position.empty()),
      distinct(query.distinct),
      has_group_limits(!query.each.empty()),
      target(query.nearest) {
  if (is_list && query.n != 0) reject("a query has either n or values, not both");
  const std::size_t size = is_list ? query.values.size() : query.n;
  if (size > max_positions) {
    reject("{} {}, above the limit of {}", is_list ? "the list's length is" : "n is", size,
           max_positions);
  }
  WholeColumn own(query.values, query.sum, {query.tolerance, query.deviations});
  decimals = own.decimals;
  values = std::move(own.values);
  sums = query.modulo ? any_sum : own.sums;
  if (!is_list) {
    values.resize(size);
    std::iota(values.begin(), values.end(), Sum{1});
  }
  also = further_columns(query, size);
  std::ranges::move(group_columns(query.each, size), std::back_inserter(also));
  if (query.modulo) remainders = remainders_of(query, *this);
  objective = objective_of(query, *this);
  included = mask_of_any(query.include, size);
  allowed_uses = allowed_uses_of(query, included, size);
  lengths = checked_lengths(query.length);
  limits = use_limits(query, sums);
}

}  // namespace sumforge::engine
