#include "engine/planning/checked_query.hpp"

#include <algorithm>
#include <numeric>

#include "engine/planning/uses.hpp"
#include "engine/runtime/decimals.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

using namespace kernels;

void check_position(std::uint32_t position, std::size_t positions) {
  if (position < 1 || position > positions)
    reject("{} is not among the positions 1..{}", position, positions);
}

// A bit for each position, whatever the fields.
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

UseLimits use_limits(const Query& query, const Range<Decimal>& asked, Sums sums) {
  UseLimits limits{.least_length = query.length.min.value_or(0),
                   .greatest_length = query.length.max};
  if (asked.min) limits.least_sum = sums.lo;
  if (asked.max) limits.greatest_sum = sums.hi;
  return limits;
}

// A target bounds nothing where a further sum may need the uses that go past it.
std::vector<std::uint32_t> most_uses_of(const Query& query, const CheckedQuery& checked,
                                        Sums sums) {
  std::vector<std::uint64_t> uses = checked.allowed_uses;
  for (std::size_t i = 0; i < checked.also.size(); ++i) {
    const WholeColumn& column = checked.also[i];
    uses = uses_within(column.values, uses, use_limits(query, query.also[i].sum, column.sums));
  }
  UseLimits limits = use_limits(query, query.sum, sums);
  if (query.nearest && query.also.empty())
    limits.target = units_around(scaled(*query.nearest), checked.decimals);
  std::vector<std::uint32_t> most = greatest_uses(checked.values, uses, limits);
  check_total(checked.values, most);
  for (const WholeColumn& column : checked.also) check_total(column.values, most);
  return most;
}

Column by_bit(const WholeColumn& column, const CheckedQuery& checked) {
  std::vector<Sum> weights(checked.words() * word_bits);
  for (std::size_t position = 0; position < checked.positions(); ++position) {
    const Field field = checked.fields[position];
    for (std::uint32_t bit = 0; bit < field.bits; ++bit)
      weights[field.first_bit + bit] = column.values[position] * (Sum{1} << bit);
  }
  return {std::make_shared<const std::vector<Sum>>(std::move(weights)), column.sums};
}

// Ascending by weight. Of equal values, the earliest position is the first to be chosen, so it is
// last.
std::vector<Item> items_of(const CheckedQuery& checked, MaskView included, bool distinct) {
  const std::vector<Sum>& values = checked.values;
  std::vector<std::uint32_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return std::is_neq(checked.compare(a, b)) ? std::is_lt(checked.compare(a, b)) : a > b;
  });
  std::vector<Item> items;
  for (const std::uint32_t position : order) {
    const std::uint32_t held = holds(included, position) ? 1 : 0;
    if (checked.most_uses[position] == held) continue;
    if (distinct && !items.empty())
      items.back().tied =
          std::is_eq(checked.compare(position, checked.fields.position_at(items.back().bit)));
    items.push_back({values[position], checked.fields[position].first_bit,
                     checked.most_uses[position] - held, held});
  }
  return items;
}

// The distance has to be a Decimal.
void check_target(const Decimal& target, const CheckedQuery& checked) {
  const Sums sums = checked.problem.sums + checked.base_sum;
  if (checked.problem.hopeless()) return;
  const int decimals = std::max(target.decimals(), checked.decimals);
  const Decimal farthest = checked.decimal(std::max(magnitude(sums.lo), magnitude(sums.hi)));
  if (abs(scaled(target, decimals)) + scaled(farthest, decimals) >= power_of_ten(finest_decimals)) {
    reject("the distance of a sum from {} could have more than {} digits", target.to_string(),
           finest_decimals);
  }
}

}  // namespace

Lengths checked_lengths(const Range<std::int64_t>& length) {
  const Lengths lengths{length.min.value_or(0), length.max.value_or(INT64_MAX)};
  if (lengths.lo < 0 || lengths.hi < 0) reject("a length cannot be negative");
  if (lengths.empty()) reject("the length range {}..{} is backwards", lengths.lo, lengths.hi);
  return lengths;
}

CheckedQuery::CheckedQuery(const Query& query)
    : is_list(!query.values.empty()), target(query.nearest) {
  if (is_list && query.n != 0) reject("a query has either n or values, not both");
  const std::size_t size = is_list ? query.values.size() : query.n;
  if (size > max_positions) {
    reject("{} {}, above the limit of {}", is_list ? "the list's length is" : "n is", size,
           max_positions);
  }
  WholeColumn own(query.values, query.sum, query.tolerance);
  decimals = own.decimals;
  values = std::move(own.values);
  if (!is_list) {
    values.resize(size);
    std::iota(values.begin(), values.end(), Sum{1});
  }

  also = further_columns(query, size);
  const Mask included = mask_of_any(query.include, size);
  allowed_uses = allowed_uses_of(query, included, size);
  const Lengths lengths = checked_lengths(query.length);
  repeats = query.repeat > 1 || !query.repeat_by_position.empty();
  if (repeats) {
    most_uses = most_uses_of(query, *this, own.sums);
  } else {
    most_uses.assign(allowed_uses.begin(), allowed_uses.end());
  }
  fields = Fields(most_uses);

  problem.base.resize(words_for(fields.bits()));
  for_each_bit(included, [&](std::size_t position) {
    most_uses[position] = std::max(most_uses[position], 1U);
    fields.add_use(problem.base, position);
  });
  base_sum = sum_of(problem.base);
  base_length = length_of(problem.base);
  problem.items = items_of(*this, included, query.distinct);
  problem.sums = own.sums - base_sum;
  problem.lengths = lengths - base_length;
  problem.by_length = query.length.min || query.length.max;
  problem.repeats = repeats || problem.has_ties();
  for (const WholeColumn& column : also) problem.also.push_back(by_bit(column, *this));
  problem.tighten();
  if (target) check_target(*target, *this);
}

CheckedQuery check_query(const Query& query, Run& run) {
  CheckedQuery checked(query);
  if (const auto notice = notice_of_float_noise(query)) run.notice(*notice);
  return checked;
}

const Presolved& CheckedQuery::presolved(Run& run) const {
  if (!presolved_) presolved_ = presolve(problem, run);
  return *presolved_;
}

void CheckedQuery::narrow_sums(Sums sums) {
  problem.sums = sums;
  problem.tighten();
  presolved_.reset();
}

std::strong_ordering CheckedQuery::compare(std::size_t a, std::size_t b) const {
  if (values[a] != values[b]) return values[a] <=> values[b];
  for (const WholeColumn& column : also) {
    if (column.values[a] != column.values[b]) return column.values[a] <=> column.values[b];
  }
  return std::strong_ordering::equal;
}

Sum CheckedQuery::sum_of(MaskView subset) const {
  Sum sum = 0;
  fields.for_each(
      subset, [&](std::size_t position, std::uint32_t uses) { sum += values[position] * uses; });
  return sum;
}

Length CheckedQuery::length_of(MaskView subset) const {
  if (!repeats) return kernels::length_of(subset);
  Length length = 0;
  fields.for_each(subset, [&](std::size_t /*position*/, std::uint32_t uses) { length += uses; });
  return length;
}

std::optional<std::uint32_t> CheckedQuery::overused(
    const std::vector<std::uint32_t>& members) const {
  std::vector<std::uint32_t> uses(positions());
  for (const std::uint32_t member : members) {
    check_position(member, positions());
    if (++uses[member - 1] > std::max(most_uses[member - 1], 1U)) return member;
  }
  return std::nullopt;
}

Mask CheckedQuery::mask_of(const std::vector<std::uint32_t>& members) const {
  if (const auto member = overused(members)) {
    if (!repeats) reject("a subset cannot hold position {} twice", *member);
    reject("that subset holds position {} more often than the query allows", *member);
  }
  Mask mask(words());
  for (const std::uint32_t member : members) fields.add_use(mask, member - 1);
  return mask;
}

}  // namespace sumforge::engine
