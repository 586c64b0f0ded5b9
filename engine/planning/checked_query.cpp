#include "engine/planning/checked_query.hpp"

#include <algorithm>
#include <numeric>

#include "engine/planning/uses.hpp"
#include "engine/runtime/decimals.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

using namespace kernels;

constexpr int most_digits = 30;

std::string value_text(const std::vector<Decimal>& values, std::size_t index) {
  return fmt::format("value {} ({})", index + 1, values[index].to_string());
}

// The cause may be another value, whose decimals all have to be given.
[[noreturn]] void report_too_long(const std::vector<Decimal>& values, std::size_t index) {
  if (abs(to_big(values[index].units())) >= power_of_ten(most_digits))
    reject("{} has more than {} digits", value_text(values, index), most_digits);
  const auto finest = std::max_element(
      values.begin(), values.end(), [](auto& a, auto& b) { return a.decimals() < b.decimals(); });
  reject("{} has {} decimals, and with as many, {} has more than {} digits",
         value_text(values, finest - values.begin()), finest->decimals(), value_text(values, index),
         most_digits);
}

// Such as 5969.1900000000005 or 87654321.12999998: as many digits as a double is printed with, and
// a run of zeros or nines among the decimals that is long, or reaches almost to the end.
bool has_float_tail(const Decimal& number) {
  constexpr std::size_t least_digits = 15;
  constexpr std::size_t long_run = 6;
  constexpr std::size_t short_run = 4;
  if (number.decimals() <= static_cast<int>(short_run)) return false;
  std::string digits = fmt::format("{}", magnitude(number.units()));
  const std::size_t whole = digits.size() - std::min<std::size_t>(digits.size(), number.decimals());
  digits.erase(digits.find_last_not_of('0') + 1);
  const auto has_run = [&](std::size_t size, std::size_t from) {
    return digits.find(std::string(size, '0'), from) != std::string::npos ||
           digits.find(std::string(size, '9'), from) != std::string::npos;
  };
  if (digits.size() < least_digits) return false;
  return has_run(long_run, whole) || has_run(short_run, std::max(whole, digits.size() - long_run));
}

std::vector<Sum> scaled_values(const std::vector<Decimal>& values, int decimals) {
  const mpz_class limit = power_of_ten(most_digits);
  std::vector<Sum> units;
  for (const Decimal& value : values) {
    const mpz_class exact = scaled(value, decimals);
    if (abs(exact) >= limit) report_too_long(values, units.size());
    units.push_back(to_sum(exact));
  }
  return units;
}

// The query's sums in the list's units. Bounds between two units round inwards.
Sums sums_of(const Query& query, int decimals) {
  const auto& [min, max] = query.sum;
  if (query.tolerance < 0) reject("the tolerance cannot be negative");
  if (query.tolerance != 0 && !min && !max) reject("a tolerance needs a sum");
  if (min && max && *min > *max) {
    reject("the sum range {}..{} is backwards", min->to_string(), max->to_string());
  }
  const mpz_class tolerance = scaled(query.tolerance);
  return {min ? units_around(scaled(*min) - tolerance, decimals).hi : any_sum.lo,
          max ? units_around(scaled(*max) + tolerance, decimals).lo : any_sum.hi};
}

void check_position(std::uint32_t position, std::size_t positions) {
  if (position < 1 || position > positions) reject("{} is not among 1..{}", position, positions);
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
    if (holds(included, i) && holds(excluded, i)) reject("{} is both included and excluded", i + 1);
    if (holds(included, i) && allowed[i] == 0)
      reject("{} is included, but may be used 0 times", i + 1);
    if (holds(excluded, i)) allowed[i] = 0;
  }
  return allowed;
}

UseLimits use_limits(const Query& query, Sums sums, int decimals) {
  UseLimits limits{.least_length = query.length.min.value_or(0),
                   .greatest_length = query.length.max};
  if (query.sum.min) limits.least_sum = sums.lo;
  if (query.sum.max) limits.greatest_sum = sums.hi;
  if (query.nearest) limits.target = units_around(scaled(*query.nearest), decimals);
  return limits;
}

// Ascending by weight. Of equal values, the earliest position is the first to be chosen, so it is
// last.
std::vector<Item> items_of(const CheckedQuery& checked, MaskView included, bool distinct) {
  const std::vector<Sum>& values = checked.values;
  std::vector<std::uint32_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return values[a] != values[b] ? values[a] < values[b] : a > b;
  });
  std::vector<Item> items;
  for (const std::uint32_t position : order) {
    const std::uint32_t held = holds(included, position) ? 1 : 0;
    if (checked.most_uses[position] == held) continue;
    if (distinct && !items.empty()) items.back().tied = items.back().weight == values[position];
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
  if (is_list) {
    for (const Decimal& value : query.values) decimals = std::max(decimals, value.decimals());
    values = scaled_values(query.values, decimals);
  } else {
    values.resize(size);
    std::iota(values.begin(), values.end(), Sum{1});
  }

  const Mask included = mask_of_any(query.include, size);
  allowed_uses = allowed_uses_of(query, included, size);
  const Sums sums = sums_of(query, decimals);
  const Lengths lengths = checked_lengths(query.length);
  repeats = query.repeat > 1 || !query.repeat_by_position.empty();
  if (repeats) {
    most_uses = greatest_uses(values, allowed_uses, use_limits(query, sums, decimals));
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
  problem.sums = sums - base_sum;
  problem.lengths = lengths - base_length;
  problem.by_length = query.length.min || query.length.max;
  problem.repeats = repeats || problem.has_ties();
  problem.tighten();
  if (target) check_target(*target, *this);
}

CheckedQuery check_query(const Query& query, Run& run) {
  CheckedQuery checked(query);
  std::vector<std::string> suspects;
  for (const std::optional<Decimal>& end : {query.sum.min, query.sum.max}) {
    if (end && has_float_tail(*end) && suspects.empty())
      suspects.push_back("the sum " + end->to_string());
  }
  if (query.nearest && has_float_tail(*query.nearest))
    suspects.push_back("the target " + query.nearest->to_string());
  if (has_float_tail(query.tolerance))
    suspects.push_back("the tolerance " + query.tolerance.to_string());
  for (std::size_t i = 0; i < query.values.size(); ++i) {
    if (has_float_tail(query.values[i])) suspects.push_back(value_text(query.values, i));
  }
  if (suspects.empty()) return checked;
  run.notice(
      fmt::format("{} seems to end in floating-point noise{}; every digit counts, so round it if "
                  "that is not meant",
                  suspects.front(),
                  suspects.size() > 1 ? fmt::format(", like {} more", suspects.size() - 1) : ""));
  return checked;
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

Mask CheckedQuery::mask_of(const std::vector<std::uint32_t>& members) const {
  Mask mask(words());
  for (const std::uint32_t member : members) {
    check_position(member, positions());
    if (fields.uses(mask, member - 1) >= std::max(most_uses[member - 1], 1U)) {
      if (!repeats) reject("a subset cannot hold a position twice");
      reject("that subset holds {} more often than the query allows", member);
    }
    fields.add_use(mask, member - 1);
  }
  return mask;
}

}  // namespace sumforge::engine
