#include "engine/planning/checked_query.hpp"

#include <algorithm>
#include <numeric>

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
  const mpz_class unit = power_of_ten(finest_decimals - decimals);
  const auto highest = [&](const mpz_class& bound) {
    mpz_class units = bound + scaled(query.tolerance);
    mpz_fdiv_q(units.get_mpz_t(), units.get_mpz_t(), unit.get_mpz_t());
    return to_sum(units);
  };
  return {min ? -highest(-scaled(*min)) : any_sum.lo, max ? highest(scaled(*max)) : any_sum.hi};
}

Lengths lengths_of(const Query& query) {
  const Lengths lengths{query.length.min.value_or(0), query.length.max.value_or(INT64_MAX)};
  if (lengths.lo < 0 || lengths.hi < 0) reject("a length cannot be negative");
  if (lengths.empty()) reject("the length range {}..{} is backwards", lengths.lo, lengths.hi);
  return lengths;
}

Mask mask_of_any(const std::vector<std::uint32_t>& members, std::size_t positions) {
  Mask mask(words_for(positions));
  for (const std::uint32_t position : members) {
    if (position < 1 || position > positions) reject("{} is not among 1..{}", position, positions);
    if (!holds(mask, position - 1)) flip(mask, position - 1);
  }
  return mask;
}

}  // namespace

CheckedQuery::CheckedQuery(const Query& query) : is_list(!query.values.empty()) {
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

  problem.base = mask_of_any(query.include, size);
  const Mask excluded = mask_of_any(query.exclude, size);
  for (std::uint32_t bit = 0; bit < size; ++bit) {
    const bool in = holds(problem.base, bit);
    if (in && holds(excluded, bit)) reject("{} is both included and excluded", bit + 1);
    if (!in && !holds(excluded, bit)) problem.items.push_back({values[bit], bit});
  }
  // The last of equal items is the first to be chosen, so it gets the earliest position.
  std::sort(problem.items.begin(), problem.items.end(), [](const Item& a, const Item& b) {
    return a.weight != b.weight ? a.weight < b.weight : a.bit > b.bit;
  });
  for (std::size_t i = 1; query.distinct && i < problem.items.size(); ++i) {
    problem.items[i - 1].tied = problem.items[i - 1].weight == problem.items[i].weight;
  }

  base_sum = sum_of(problem.base);
  base_length = length_of(problem.base);
  problem.sums = sums_of(query, decimals) - base_sum;
  problem.lengths = lengths_of(query) - base_length;
  problem.by_length = query.length.min || query.length.max;
  problem.tighten();
}

CheckedQuery check_query(const Query& query, Run& run) {
  CheckedQuery checked(query);
  std::vector<std::string> suspects;
  for (const std::optional<Decimal>& end : {query.sum.min, query.sum.max}) {
    if (end && has_float_tail(*end) && suspects.empty())
      suspects.push_back("the sum " + end->to_string());
  }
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
  for_each_bit(subset, [&](std::size_t bit) { sum += values[bit]; });
  return sum;
}

Mask CheckedQuery::mask_of(const std::vector<std::uint32_t>& members) const {
  Mask mask = mask_of_any(members, positions());
  if (length_of(mask) != std::ssize(members)) reject("a subset cannot hold a position twice");
  return mask;
}

std::optional<std::string> CheckedQuery::objection(MaskView subset) const {
  Mask fixed(subset.begin(), subset.end());
  const auto& items = problem.items;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (!holds(subset, items[i].bit)) continue;
    flip(fixed, items[i].bit);
    if (items[i].tied && !holds(subset, items[i + 1].bit)) {
      return fmt::format("it holds position {} but not the equal, earlier {}", items[i].bit + 1,
                         items[i + 1].bit + 1);
    }
  }
  for (std::size_t bit = 0; bit < words() * word_bits; ++bit) {
    if (holds(fixed, bit) == holds(problem.base, bit)) continue;
    if (bit >= positions()) return fmt::format("it holds {}, which is past the end", bit + 1);
    return holds(fixed, bit) ? fmt::format("it holds {}, which is excluded", bit + 1)
                             : fmt::format("it lacks {}, which is included", bit + 1);
  }
  const Sum sum = sum_of(subset);
  const Length length = length_of(subset);
  if (problem.sums.contains(sum - base_sum) && problem.lengths.contains(length - base_length)) {
    return std::nullopt;
  }
  return fmt::format("it has sum {} and length {}", decimal(sum).to_string(), length);
}

}  // namespace sumforge::engine
