#include "engine/planning/amounts.hpp"

#include <algorithm>

#include "engine/runtime/decimals.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

using namespace kernels;

std::string value_text(const std::vector<Decimal>& values, std::size_t index) {
  return fmt::format("value {} ({})", index + 1, values[index].to_string());
}

// The cause may be another value, whose decimals all have to be given.
[[noreturn]] void report_too_long(const std::vector<Decimal>& values, std::size_t index) {
  if (abs(to_big(values[index].units())) >= power_of_ten(most_value_digits))
    reject("{} has more than {} digits", value_text(values, index), most_value_digits);
  const auto finest = std::max_element(
      values.begin(), values.end(), [](auto& a, auto& b) { return a.decimals() < b.decimals(); });
  reject("{} has {} decimals, and with as many, {} has more than {} digits",
         value_text(values, finest - values.begin()), finest->decimals(), value_text(values, index),
         most_value_digits);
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
  const mpz_class limit = power_of_ten(most_value_digits);
  std::vector<Sum> units;
  for (const Decimal& value : values) {
    const mpz_class exact = scaled(value, decimals);
    if (abs(exact) >= limit) report_too_long(values, units.size());
    units.push_back(to_sum(exact));
  }
  return units;
}

// Returns the target with its deviation, in the square of the finest unit.
mpz_class deviated(const Decimal& target, const Deviation& deviation) {
  return (scaled(target) + scaled(deviation.amount)) * scaled(1) +
         abs(scaled(target)) * scaled(deviation.share);
}

}  // namespace

void Tolerance::check() const {
  if (amount < 0) reject("the tolerance cannot be negative");
  if (!deviations) return;
  const auto& [least, most] = *deviations;
  if (least.amount >= most.amount && least.share >= most.share &&
      (least.amount > most.amount || least.share > most.share))
    reject("the tolerance's range is backwards");
}

Sums Tolerance::around(const Range<Decimal>& sum, int decimals) const {
  const auto& [min, max] = sum;
  check();
  if ((amount != 0 || deviations) && !min && !max) reject("a tolerance needs a sum");
  if (min && max && *min > *max)
    reject("the sum range {}..{} is backwards", min->to_string(), max->to_string());
  const auto& [least, most] = deviations.value_or(Deviations{});
  const mpz_class slack = scaled(amount) * scaled(1);
  const auto in_units = [&](const mpz_class& end) {
    return units_around(end, decimals - finest_decimals);
  };
  return {min ? in_units(deviated(*min, least) - slack).hi : any_sum.lo,
          max ? in_units(deviated(*max, most) + slack).lo : any_sum.hi};
}

WholeColumn::WholeColumn(const std::vector<Decimal>& amounts, const Range<Decimal>& sum,
                         const Tolerance& tolerance) {
  for (const Decimal& amount : amounts) decimals = std::max(decimals, amount.decimals());
  values = scaled_values(amounts, decimals);
  sums = tolerance.around(sum, decimals);
}

std::optional<std::string> notice_of_float_noise(const Query& query) {
  std::vector<std::string> suspects;
  for (const std::optional<Decimal>& end : {query.sum.min, query.sum.max}) {
    if (end && has_float_tail(*end) && suspects.empty())
      suspects.push_back("the sum " + end->to_string());
  }
  if (query.nearest && has_float_tail(*query.nearest))
    suspects.push_back("the target " + query.nearest->to_string());
  if (query.around && has_float_tail(*query.around))
    suspects.push_back("the target " + query.around->to_string());
  if (has_float_tail(query.tolerance))
    suspects.push_back("the tolerance " + query.tolerance.to_string());
  for (std::size_t i = 0; i < query.values.size(); ++i) {
    if (has_float_tail(query.values[i])) suspects.push_back(value_text(query.values, i));
  }
  for (std::size_t i = 0; i < query.also.size(); ++i) {
    const auto& [values, sum] = query.also[i];
    const auto column = [&] { return fmt::format(" of further sum {}", i + 1); };
    for (std::size_t j = 0; j < values.size(); ++j) {
      if (has_float_tail(values[j])) suspects.push_back(value_text(values, j) + column());
    }
    if (has_float_tail(sum.min.value_or(0)) || has_float_tail(sum.max.value_or(0)))
      suspects.push_back("the range" + column());
  }
  if (suspects.empty()) return std::nullopt;
  return fmt::format(
      "{} seems to end in floating-point noise{}; every digit counts, so round it if "
      "that is not meant",
      suspects.front(),
      suspects.size() > 1 ? fmt::format(", like {} more", suspects.size() - 1) : "");
}

}  // namespace sumforge::engine
