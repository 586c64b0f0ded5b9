// Dates, in the spelling of the column that they are in.
#pragma once

#include "engine/reading/cells/dates.hpp"
#include "engine/reading/ledger/ledger.hpp"

namespace sumforge::engine {

class DateColumn {
 public:
  /// Finds the order of day, month and year that the most cells fit. Throws if two would do, unless
  /// one is `given`.
  DateColumn(const Ledger& ledger, std::size_t column, std::string_view given);

  /// Returns nothing if the cell holds no date. A time of day after it is ignored.
  std::optional<Date> at(const Record& row) const;
  /// Says that a cell holds none.
  [[noreturn]] void report(const Record& row) const;

 private:
  const Ledger& ledger_;
  std::size_t column_;
  std::string_view order_;
};

}  // namespace sumforge::engine
