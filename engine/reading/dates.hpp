// Dates, in the spelling of the column that they are in.
#pragma once

#include <chrono>

#include "engine/reading/ledger.hpp"

namespace sumforge::engine {

using Date = std::chrono::sys_days;

/// Parses a date like "2026-03-01", and no other spelling.
std::optional<Date> iso_date(std::string_view text);
std::string iso_text(Date date);

/// Returns whether the text is a date in any order of day, month and year.
bool is_date(std::string_view text);

class DateColumn {
 public:
  /// Finds the order of day, month and year that the most cells fit. Throws if two would do, unless
  /// one is `given`.
  DateColumn(const Ledger& ledger, std::size_t column, std::string_view given);

  /// Nothing if the cell holds no date. A time of day after it is ignored.
  std::optional<Date> at(const Record& row) const;
  /// Says that a cell holds none.
  [[noreturn]] void report(const Record& row) const;

 private:
  const Ledger& ledger_;
  std::size_t column_;
  std::string_view order_;
};

/// Throws unless it is empty, "dmy", "mdy" or "ymd".
void check_date_order(std::string_view order);

}  // namespace sumforge::engine
