#include "engine/planning/checked_query.hpp"

#include <algorithm>
#include <numeric>

#include "engine/planning/group_limits.hpp"
#include "engine/runtime/decimals.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

using namespace kernels;

// A target bounds nothing where a further sum may need the uses that go past it.
std::vector<std::uint32_t> most_uses_of(const Query& query, const CheckedQuery& checked) {
  std::vector<std::uint64_t> uses = checked.allowed_uses;
  for (const WholeColumn& column : checked.also)
    uses = uses_within(column.values, uses, use_limits(query, column.sums));
  UseLimits limits = checked.limits;
  if (query.nearest && checked.also.empty())
    limits.target = units_around(scaled(*query.nearest), checked.decimals);
  std::vector<std::uint32_t> most = greatest_uses(checked.values, uses, limits);
  check_total(checked.values, most);
  for (const WholeColumn& column : checked.also) check_total(column.values, most);
  if (checked.remainders) check_total(checked.remainders->values, most);
  if (checked.objective) check_total(checked.objective->scores.values, most);
  return most;
}

// Ascending by weight. Of equal values, the earliest position is the first to be chosen, so it is
// last.
std::vector<Item> items_of(const CheckedQuery& checked) {
  const std::vector<Sum>& values = checked.values;
  std::vector<std::uint32_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return std::is_neq(checked.compare(a, b)) ? std::is_lt(checked.compare(a, b)) : a > b;
  });
  std::vector<Item> items;
  for (const std::uint32_t position : order) {
    const std::uint32_t held = holds(checked.included, position) ? 1 : 0;
    if (checked.most_uses[position] == held) continue;
    if (checked.distinct && !items.empty())
      items.back().tied =
          std::is_eq(checked.compare(position, checked.fields.position_at(items.back().bit)));
    items.push_back({values[position], checked.fields[position].first_bit,
                     checked.most_uses[position] - held, held});
  }
  return items;
}

// Tells whether the common factor of the modulus and the items leaves any wanted remainder.
bool has_reachable_remainder(const Problem& problem) {
  if (!problem.congruence) return true;
  const auto& [column, modulus] = *problem.congruence;
  Sum factor = modulus;
  for (const Item& item : problem.items)
    factor = factor == 1 ? 1 : gcd(column.weight_of(item), factor);
  return !divided(column.sums - column.sum_of(problem.base), factor).empty();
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

CheckedQuery::CheckedQuery(const Query& query) : WholeQuery(query) {
  if (repeats) {
    most_uses = most_uses_of(query, *this);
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
  problem.items = items_of(*this);
  problem.sums = sums - base_sum;
  problem.lengths = lengths - base_length;
  problem.by_length = query.length.min || query.length.max;
  problem.repeats = repeats || problem.has_ties();
  for (const WholeColumn& column : also) problem.also.push_back(by_bit(column));
  if (remainders) problem.congruence = {by_bit(*remainders), remainders->modulus};
  problem.tighten();
  if (!has_reachable_remainder(problem) ||
      (problem.lengths & (lengths_of_groups(query.each) - base_length)).empty())
    problem.sums = {};
  if (query.around) check_target(*query.around, *this);
  if (target) check_target(*target, *this);
}

CheckedQuery check_query(const Query& query, Run& run) {
  CheckedQuery checked(query);
  if (const auto notice = notice_of_float_noise(query)) run.notice(*notice);
  return checked;
}

Column CheckedQuery::by_bit(const WholeColumn& column) const {
  std::vector<Sum> weights(words() * word_bits);
  for (std::size_t position = 0; position < positions(); ++position) {
    const Field field = fields[position];
    for (std::uint32_t bit = 0; bit < field.bits; ++bit)
      weights[field.first_bit + bit] = column.values[position] * (Sum{1} << bit);
  }
  return {std::make_shared<const std::vector<Sum>>(std::move(weights)), column.sums};
}

const Presolved& CheckedQuery::presolved(Run& run) const {
  if (!presolved_) presolved_ = presolve(problem, run);
  return *presolved_;
}

void CheckedQuery::narrow_sums(Sums narrower) {
  problem.sums = narrower;
  problem.tighten();
  presolved_.reset();
}

std::strong_ordering CheckedQuery::compare(std::size_t a, std::size_t b) const {
  if (values[a] != values[b]) return values[a] <=> values[b];
  for (const WholeColumn& column : also) {
    if (column.values[a] != column.values[b]) return column.values[a] <=> column.values[b];
  }
  return objective ? objective->scores.values[a] <=> objective->scores.values[b]
                   : std::strong_ordering::equal;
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
