#include "engine/reading/dates.hpp"

#include <array>
#include <charconv>

#include "engine/reading/text.hpp"
#include "engine/reading/unicode.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

constexpr std::array<std::string_view, 3> date_orders{"dmy", "mdy", "ymd"};

// In English, German, French, Spanish, Italian, Portuguese and Dutch.
constexpr std::array<std::string_view, 12> month_names{
    " jan january januar jän jänner janv janvier ene enero gen gennaio janeiro januari ",
    " feb february februar fév févr février febrero febbraio fev fevereiro februari ",
    " mar march mär mrz märz mars marzo março mrt maart ",
    " apr april avr avril abr abril aprile ",
    " may mai mayo mag maggio maio mei ",
    " jun june juni juin junio giu giugno junho ",
    " jul july juli juil juillet julio lug luglio julho ",
    " aug august août ago agosto augustus ",
    " sep sept september septembre septiembre set settembre setembro ",
    " oct october okt oktober octobre octubre ott ottobre out outubro ",
    " nov november novembre noviembre novembro ",
    " dec december dez dezember déc décembre dic diciembre dicembre dezembro ",
};

// As in POSIX, a year of two digits is in 1969 to 2068.
constexpr int first_short_year = 69;

struct DatePart {
  int number = 0;
  /// Zero for the name of a month.
  std::size_t digits = 0;
};
using DateParts = std::array<DatePart, 3>;

DatePart number_part(std::string_view digits) {
  DatePart part{0, digits.size()};
  std::from_chars(digits.begin(), digits.end(), part.number);
  return part;
}

std::optional<DatePart> month_part(std::string_view word) {
  const std::string name = folded(word);
  for (std::size_t month = 0; month < month_names.size(); ++month) {
    if (among(month_names.at(month), name)) return DatePart{static_cast<int>(month) + 1, 0};
  }
  return std::nullopt;
}

// In 20260313093000, the time follows the date with nothing between. It may stop at the minutes, or
// go on to the milliseconds.
bool is_timestamp(std::string_view digits) {
  return (digits.size() == 12 || digits.size() == 14 || digits.size() == 17) &&
         (is_year(digits.substr(0, 4)) || is_year(digits.substr(4, 4))) &&
         digits.substr(8, 2) < "24" && digits[10] < '6';
}

// Returns the first three numbers or months. Other words, such as a weekday or "th", are passed
// over.
std::optional<DateParts> parts_of(std::string_view text, std::string_view order) {
  DateParts parts;
  for (std::size_t found = 0; found < parts.size();) {
    if (text.empty()) return std::nullopt;
    const bool is_number = is_digit(text[0]);
    const auto* const end =
        std::find_if_not(text.begin(), text.end(), is_number ? is_digit : is_word_byte);
    std::string_view word(text.begin(), end);
    text.remove_prefix(std::max<std::size_t>(word.size(), 1));
    const bool has_named_month = found == 2 && (parts[0].digits == 0 || parts[1].digits == 0);
    const bool is_hour =
        text.starts_with(':') || (has_named_month && word.size() <= 2 && text.size() > 1 &&
                                  text[0] == '.' && is_digit(text[1]));
    if (is_number && is_hour) return std::nullopt;
    if (is_number && found == 0 && is_timestamp(word)) word = word.substr(0, 8);
    if (is_number && found == 0 && (word.size() == 6 || word.size() == 8)) {
      const std::size_t first = order == "ymd" ? word.size() - 4 : 2;
      return DateParts{number_part(word.substr(0, first)), number_part(word.substr(first, 2)),
                       number_part(word.substr(first + 2))};
    }
    if (is_number) parts.at(found++) = number_part(word);
    if (is_number || word.empty()) continue;
    if (const std::optional<DatePart> month = month_part(word)) parts.at(found++) = *month;
  }
  return parts;
}

std::optional<Date> date_in(std::string_view text, std::string_view order) {
  std::optional<DateParts> parts = parts_of(text, order);
  if (!parts) return std::nullopt;
  // Before a whole date, "mar" is Tuesday in French, Spanish or Italian.
  if ((*parts)[0].digits == 0 && (*parts)[0].number == 3) {
    const auto rest = parts_of({std::ranges::find_if(text, is_digit), text.end()}, order);
    if (rest && (*rest)[1].digits <= 2) parts = rest;
  }
  // A long year or a named month at the front settles the order.
  if ((*parts)[0].digits == 4) order = "ymd";
  if ((*parts)[0].digits == 0) order = "mdy";
  if ((*parts)[1].digits == 0 && order == "mdy") order = "dmy";
  const auto part = [&](char letter) { return parts->at(order.find(letter)); };
  int year = part('y').number;
  if (part('y').digits == 2) year += year < first_short_year ? 2000 : 1900;
  constexpr int earliest_year = 1800;  // so that 12042026 is not in the year 1204
  if (part('y').digits > 4 || year < earliest_year || part('m').digits > 2 ||
      part('d').digits == 0 || part('d').digits > 2)
    return std::nullopt;
  const auto date = std::chrono::year(year) / part('m').number / part('d').number;
  return date.ok() ? std::optional(Date(date)) : std::nullopt;
}

// How a column reads in one order.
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

std::optional<Date> iso_date(std::string_view text) {
  const std::optional<Date> date = date_in(text, "ymd");
  return date && iso_text(*date) == text ? date : std::nullopt;
}

std::string iso_text(Date date) {
  const std::chrono::year_month_day parts(date);
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(parts.year()),
                     static_cast<unsigned>(parts.month()), static_cast<unsigned>(parts.day()));
}

bool is_date(std::string_view text) {
  return std::ranges::any_of(
      date_orders, [&](std::string_view order) { return date_in(text, order).has_value(); });
}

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

void check_date_order(std::string_view order) {
  if (!order.empty() && std::ranges::count(date_orders, order) == 0)
    reject("--date-order: {} is not one of dmy mdy ymd", in_quotes(order));
}

}  // namespace sumforge::engine
