#include "engine/reading/cells/dates.hpp"

#include <array>
#include <charconv>

#include "engine/reading/text/text.hpp"
#include "engine/reading/text/unicode.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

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

}  // namespace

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

void check_date_order(std::string_view order) {
  if (!order.empty() && std::ranges::count(date_orders, order) == 0)
    reject("--date-order: {} is not one of dmy mdy ymd", in_quotes(order));
}

}  // namespace sumforge::engine
