#include "engine/reading/ledger/condition.hpp"

namespace sumforge::engine {
namespace {

// A text such as "007" is a code and not the number 7.
bool has_leading_zero(std::string_view text) {
  return text.size() > 1 && text[0] == '0' && is_digit(text[1]);
}

template <class T>
std::optional<bool> is_within(const std::optional<T>& value, const Range<T>& range) {
  if (!value) return std::nullopt;
  return (!range.min || *range.min <= *value) && (!range.max || *value <= *range.max);
}

template <class T, class Parse>
Range<T> range_between(std::string_view first, std::string_view last, Parse parse) {
  Range<T> range;
  if (!first.empty()) range.min = parse(first);
  if (!last.empty()) range.max = parse(last);
  if (range.min && range.max && *range.min > *range.max) reject("the range is backwards");
  return range;
}

}  // namespace

Condition::Condition(const std::string& text, std::string_view option, const Ledger& ledger,
                     const Reading& reading)
    : ledger_(ledger) {
  const ConditionParts parts = split_condition(text, option);
  is_inverted_ = parts.is_inverted;
  if (parts.column.ends_with('<') || parts.column.ends_with('>'))
    reject("{}: write a comparison as a range, such as COLUMN=100.. or COLUMN=..100", option);
  column_ = ledger.column_called(parts.column, option);

  const std::string_view value = parts.value;
  const std::size_t dots = value.find("..");
  const std::string_view first = trim(value.substr(0, dots));
  const std::string_view last =
      dots == std::string_view::npos ? first : trim(value.substr(dots + 2));
  // Text may have two dots in it, but hardly between digits or next to nothing else.
  const auto may_be_end = [](std::string_view end) {
    return end.empty() || is_amount(end) || (is_digit(end.front()) && is_digit(end.back()));
  };
  const bool is_range = dots != std::string_view::npos && may_be_end(first) && may_be_end(last) &&
                        !(first.empty() && last.empty());
  if (!is_range) text_ = comparison_key(value);
  const Amount amount = amount_in(value);
  const bool is_number =
      amount && amount.side == DebitOrCredit::unmarked && !has_leading_zero(value);
  if (!is_range && !iso_date(value) && !is_number) return;
  try {
    read_range(first, last, reading);
  } catch (const Error& error) {
    reject("{} {}: {}", option, in_quotes(text), error.what());
  }
}

void Condition::read_range(std::string_view first, std::string_view last, const Reading& reading) {
  const auto both = [&](auto test) {
    return (first.empty() || test(first)) && (last.empty() || test(last));
  };
  if (both(iso_date)) {
    date_range_ = range_between<Date>(first, last, iso_date);
    dates_.emplace(ledger_, column_, reading.date_order);
  } else if (both(is_amount)) {
    amounts_.emplace(ledger_, std::vector{column_}, reading.decimal);
    amount_range_ = range_between<Decimal>(
        first, last, [&](std::string_view end) { return parse_amount(end, amounts_->mark()); });
  } else {
    reject("a range is of amounts, or of dates that exist, written as 2026-03-01..2026-03-31");
  }
}

std::optional<bool> Condition::is_met_by(const Record& row) const {
  if (row.kind(column_) == CellKind::formula_without_result) return std::nullopt;
  const std::string_view cell = row.cell(column_);
  if (text_ && comparison_key(cell) == *text_) return true;
  std::optional<bool> within;
  if (dates_) within = is_within(dates_->at(row), date_range_);
  if (amounts_ && !(text_ && has_leading_zero(cell)))
    within = is_within(amounts_->at(row, column_), amount_range_);
  return text_ || is_blank(cell) ? within.value_or(false) : within;
}

std::optional<bool> Condition::holds_for(const Record& row) const {
  const std::optional<bool> met = is_met_by(row);
  return met ? std::optional(*met != is_inverted_) : std::nullopt;
}

void Condition::report(const Record& row) const {
  ledger_.text_at(row, column_);  // throws for a formula
  if (dates_) dates_->report(row);
  amounts_->report(row, column_);
}

}  // namespace sumforge::engine
