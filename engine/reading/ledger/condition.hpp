// What --where and --negate ask of a row.
#pragma once

#include <sumforge/query.hpp>

#include "engine/reading/ledger/amount_columns.hpp"
#include "engine/reading/ledger/condition_syntax.hpp"
#include "engine/reading/ledger/date_column.hpp"

namespace sumforge::engine {

class Condition {
 public:
  /// Errors blame `option`.
  Condition(const std::string& text, std::string_view option, const Ledger& ledger,
            const Reading& reading);

  /// Nothing for a formula without a result, or if it asks for a range and the cell holds something
  /// other than an amount or a date. An empty cell is in no range.
  std::optional<bool> holds_for(const Record& row) const;
  /// Says why there was no answer.
  [[noreturn]] void report(const Record& row) const;

  bool is_inverted() const { return is_inverted_; }
  bool lacks_its_date(const Record& row) const { return dates_ && is_blank(row.cell(column_)); }

 private:
  void read_range(std::string_view first, std::string_view last, const Reading& reading);
  std::optional<bool> is_met_by(const Record& row) const;

  const Ledger& ledger_;
  bool is_inverted_;
  std::size_t column_;
  /// The comparison key of the text to look for, unless a range was asked for. A single amount or
  /// date is looked for both as text and as a range.
  std::optional<std::string> text_;
  std::optional<AmountColumns> amounts_;
  Range<Decimal> amount_range_;
  std::optional<DateColumn> dates_;
  Range<Date> date_range_;
};

}  // namespace sumforge::engine
