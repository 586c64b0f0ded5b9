#include "engine/reading/ledger/date_column.hpp"

#include "engine/reading/text/text.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

// This tells how a column reads in one order.
struct DateFit {
  std::string_view order;
  std::size_t cells = 0;
  Date first = Date::max();
  Date last = Date::min();
};

std::string_view order_of(const Ledger& ledger, std::size_t column) {
  std::array<DateFit, 3> fits{{{date_orders[0]}, {date_orders[1]}, {date_orders[2]}}};
  bool any_differ = false;
  for (const Record& row : ledger.rows) {
    const std::string_view cell = row.cell(column);
    // A date like 2026-03-01 is the same in every order, and need not be parsed for each.
    const bool is_settled = cell.size() > 4 && !is_digit(cell[4]) && is_year(cell.substr(0, 4));
    std::optional<Date> seen;
    for (DateFit& fit : fits) {
      const std::optional<Date> date = is_settled && seen ? seen : date_in(cell, fit.order);
      if (!date) continue;
      fit = {fit.order, fit.cells + 1, std::min(fit.first, *date), std::max(fit.last, *date)};
      any_differ |= std::exchange(seen, date).value_or(*date) != *date;
    }
  }
  const DateFit best = *std::ranges::max_element(fits, {}, &DateFit::cells);
  for (const DateFit& other : fits) {
    if (other.order == best.order || other.cells < best.cells || !any_differ) continue;
    // Nearly any date like 15/04/26 could also start with its year. Few do, so that is a doubt only
    // if it brings the dates closer together.
    if (other.order == "ymd" && other.last - other.first >= best.last - best.first) continue;
    for (const Record& row : ledger.rows) {
      const std::optional<Date> one = date_in(row.cell(column), best.order);
      const std::optional<Date> another = date_in(row.cell(column), other.order);
      if (one == another) continue;
      if (!one || !another) break;  // the cells contradict each other, which will be reported
      reject(
          "{}: the day and the {} could be swapped: {} is {} with --date-order {} and {} with "
          "--date-order {}, and no other cell tells which",
          ledger.place(row, column), other.order == "ymd" ? "year" : "month",
          in_quotes(row.cell(column)), iso_text(*one), best.order, iso_text(*another), other.order);
    }
  }
  return best.order;
}

}  // namespace

DateColumn::DateColumn(const Ledger& ledger, std::size_t column, std::string_view given)
    : ledger_(ledger), column_(column), order_(given.empty() ? order_of(ledger, column) : given) {}

std::optional<Date> DateColumn::at(const Record& row) const {
  const std::string_view cell = row.cell(column_);
  const std::optional<Date> date = date_in(cell, order_);
  return date || cell.size() != 8 || !is_year(cell.substr(0, 4)) ? date : date_in(cell, "ymd");
}

void DateColumn::report(const Record& row) const {
  const std::string place = ledger_.place(row, column_);
  const std::string_view cell = ledger_.text_at(row, column_);
  if (cell.empty()) reject("{}: the cell is empty; put a date in it", place);
  if (cell.size() == 5 && std::ranges::all_of(cell, is_digit)) {
    reject(
        "{}: {} is not a date; if it is a spreadsheet's count of days, format the column as dates "
        "and save it again",
        place, in_quotes(cell));
  }
  if (!is_date(cell)) reject("{}: {} is not a date", place, in_quotes(cell));
  reject("{}: {} is not a date in the order {}; correct it or give --date-order", place,
         in_quotes(cell), order_);
}

}  // namespace sumforge::engine
