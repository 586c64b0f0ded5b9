#include "engine/reading/ledger/further_column.hpp"

#include "engine/reading/cells/amount.hpp"
#include "engine/reading/ledger/condition_syntax.hpp"

namespace sumforge::engine {
namespace {

AmountColumns amounts_under(std::size_t column, const Ledger& ledger, std::optional<char> given,
                            std::optional<char> mark) {
  try {
    return {ledger, {column}, given};
  } catch (const Error&) {
    if (!mark) throw;
    return {ledger, {column}, mark};
  }
}

Range<Decimal> range_in(std::string_view text, std::optional<char> mark) {
  const std::size_t dots = text.find("..");
  if (dots == std::string_view::npos) return parse_amount(text, mark);
  if (text.find("...") != std::string_view::npos) reject("write a range as A..B, with two dots");
  const auto end = [&](std::string_view side) {
    return trim(side).empty() ? std::nullopt : std::optional(parse_amount(trim(side), mark));
  };
  const Range<Decimal> range(end(text.substr(0, dots)), end(text.substr(dots + 2)));
  if (range.min && range.max && *range.min > *range.max) reject("the range is backwards");
  return range;
}

}  // namespace

FurtherColumn::FurtherColumn(std::size_t column, const Ledger& ledger, const Reading& reading,
                             std::optional<char> mark)
    : column_(column),
      amounts_(amounts_under(column_, ledger, reading.decimal, mark)),
      mark_(amounts_.mark() ? amounts_.mark() : mark) {}

Range<Decimal> FurtherColumn::sum_in(const std::string& text) const {
  try {
    return range_in(split_further_sum(text).value, mark_);
  } catch (const Error& error) {
    reject("--also {}: {}", in_quotes(text), error.what());
  }
}

Decimal FurtherColumn::at(const Record& row) const {
  if (has_no_amount(row, column_)) return 0;
  const std::optional<Decimal> amount = amounts_.at(row, column_);
  if (!amount) amounts_.report(row, column_);
  return *amount;
}

}  // namespace sumforge::engine
