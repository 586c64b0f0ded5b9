#include <sumforge/reading.hpp>

#include "engine/reading/cells/amount.hpp"
#include "engine/reading/cells/dates.hpp"
#include "engine/reading/ledger/values.hpp"
#include "engine/reading/text/text.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge {
namespace {

using namespace engine;

void check_mark(std::optional<char> mark) {
  if (mark && mark != '.' && mark != ',') reject("the decimal mark is '.' or ','");
}

ValueList read_source(const ByteSource& bytes, const Reading& reading, ReadingBudget& budget) {
  check_mark(reading.decimal);
  check_date_order(reading.date_order);
  if (bytes.size() > max_input_bytes)
    reject("it is larger than the limit of {}", size_text(max_input_bytes));
  return values_in(Ledger(table_in(bytes, reading, budget), reading, budget), reading, budget);
}

// Returns a number with "%" or "ppm" after it as a share, and nothing for any other text.
std::optional<Decimal> share_in(std::string_view text, std::optional<char> mark) {
  for (const auto& [unit, places] : {std::pair<std::string_view, int>{"%", 2}, {"ppm", 6}}) {
    if (!text.ends_with(unit)) continue;
    if (text == unit) reject("a number is needed before '{}'", unit);
    const Decimal number = parse_amount(trim(text.substr(0, text.size() - unit.size())), mark);
    return Decimal(number.units(), number.decimals() + places);
  }
  return std::nullopt;
}

Deviation deviation_in(std::string_view text, std::optional<char> mark) {
  if (text.empty()) reject("a range of deviations needs both ends, as in 0..3% or -5..0");
  if (const std::optional<Decimal> share = share_in(text, mark)) return {.share = *share};
  return {.amount = parse_amount(text, mark)};
}

}  // namespace

ValueList read_values(std::string_view bytes, const Reading& reading) {
  ReadingBudget budget(reading.memory);
  return read_source(BorrowedBytes(bytes), reading, budget);
}

ValueList read_values_from(int descriptor, const Reading& reading) {
  ReadingBudget budget(reading.memory);
  return read_source(*bytes_of_file(descriptor, budget), reading, budget);
}

Decimal read_amount(std::string_view text, std::optional<char> decimal) {
  check_mark(decimal);
  return parse_amount(text, decimal);
}

std::optional<Deviations> read_deviations(std::string_view text, std::optional<char> decimal) {
  check_mark(decimal);
  if (text.find("...") != std::string_view::npos) reject("write a range as A..B, with two dots");
  if (const std::size_t dots = text.find(".."); dots != std::string_view::npos) {
    return Deviations{deviation_in(trim(text.substr(0, dots)), decimal),
                      deviation_in(trim(text.substr(dots + 2)), decimal)};
  }
  const std::optional<Decimal> share = share_in(trim(text), decimal);
  if (!share) return std::nullopt;
  if (*share < 0) reject("the tolerance cannot be negative; a range such as -2%..0 gives one side");
  return Deviations{{.share = {-share->units(), share->decimals()}}, {.share = *share}};
}

}  // namespace sumforge
