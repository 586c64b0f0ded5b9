#include "engine/reading/workbook/cells.hpp"

#include <array>
#include <cmath>

#include "engine/reading/dates.hpp"
#include "engine/reading/text.hpp"
#include "engine/reading/unicode.hpp"
#include "engine/reading/workbook/archive.hpp"

namespace sumforge::engine {
namespace {

using Style = NumberFormat::Style;

constexpr int most_shown_decimals = 30;

// What is further than this share of the last shown digit from the shown number is a real part of
// it. Anything nearer is what subtracting close numbers leaves, as in 1000.1 - 1000.
constexpr double noise_share = 1e-6;

// With no exponent, and no zeros at the end of its fraction.
std::string significant_digits(double value) {
  std::array<char, 32> buffer;
  char* const end = std::to_chars(buffer.begin(), buffer.end(), value,
                                  std::chars_format::scientific, spreadsheet_digits - 1)
                        .ptr;
  char* const mark = std::find(buffer.begin(), end, 'e');
  const int exponent = number_in<int>({mark + (mark[1] == '+' ? 2 : 1), end});
  std::string digits(buffer.begin(), mark);
  digits.erase(1, 1);
  digits.erase(std::max<std::size_t>(digits.find_last_not_of('0') + 1, 1));
  if (exponent < 0) return "0." + std::string(-exponent - 1, '0') + digits;
  const std::size_t whole = exponent + 1;
  return digits.size() > whole ? digits.insert(whole, ".")
                               : digits.append(whole - digits.size(), '0');
}

Cell plain_number(double value, const NumberFormat& format) {
  const double size = std::abs(value);
  Cell cell{significant_digits(size), CellKind::number};
  const std::size_t point = std::min(cell.text.find('.'), cell.text.size());
  const int decimals = static_cast<int>(cell.text.size() - std::min(point + 1, cell.text.size()));
  const int shown = std::min(format.decimals.value_or(decimals), most_shown_decimals);
  if (decimals < shown) {
    cell.text.append(decimals == 0 ? "." : "").append(shown - decimals, '0');
  } else if (decimals > shown) {
    const double steps = size * std::pow(10, shown);
    if (std::abs(steps - std::round(steps)) < noise_share) {
      cell.text = fmt::format("{:.{}f}", size, shown);
    } else {
      cell.kind = CellKind::number_shown_rounded;
    }
  }
  if (const int zeros = format.least_digits - static_cast<int>(point); zeros > 0)
    cell.text.insert(0, zeros, '0');
  if (value < 0) cell.text.insert(0, "-");
  return cell;
}

std::string date_and_time(double days, bool with_date) {
  using namespace std::chrono;
  const seconds since(std::llround(days * 86400));
  const auto whole_days = floor<std::chrono::days>(since);
  const hh_mm_ss time(since - whole_days);
  const std::string clock = fmt::format("{:02}:{:02}:{:02}", time.hours().count(),
                                        time.minutes().count(), time.seconds().count());
  const std::string date = iso_text(Date(year(1899) / December / 30) + whole_days);
  return !with_date ? clock : since == whole_days ? date : date + ' ' + clock;
}

// The first of a code's sections, without its literal text, colours and currencies, in lower case.
std::string placeholders_of(std::string_view code) {
  std::string placeholders;
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    if (code[i] == '"' || code[i] == '[') {
      i = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else {
      placeholders += code[i];
    }
  }
  return in_lower_case(placeholders);
}

}  // namespace

Cell number_cell(double value, const NumberFormat& format) {
  constexpr double days_to_year_10000 = 2958466;
  if (!std::isfinite(value * 100)) return {"#NUM!"};
  if (format.style == Style::percent) return {plain_number(value * 100, format).text + '%'};
  if (format.style != Style::number && std::abs(value) < days_to_year_10000)
    return {date_and_time(value, format.style == Style::date)};
  return plain_number(value, format);
}

NumberFormat format_of_code(std::string_view code) {
  std::string placeholders = placeholders_of(code);
  const auto has = [&](std::string_view any) {
    return placeholders.find_first_of(any) != std::string::npos;
  };
  // Currencies are not always in quotes, and may have a date's letters in them.
  const bool has_digits =
      has("#?") || placeholders.find("0.0") != std::string::npos || (has("0") && !has(":"));
  if (placeholders.find("general") != std::string::npos) return {};
  if (!has_digits && has("dy")) return {Style::date};
  if (!has_digits) return {has("hs") ? Style::time : has("m") ? Style::date : Style::number};
  if (placeholders.find("e+") != std::string::npos || has("/")) return {};  // 1.2E+3, or 1 1/2

  const auto point = std::find(placeholders.begin(), placeholders.end(), '.');
  const auto zeros = [](auto first, auto last) {
    return static_cast<int>(std::count(first, last, '0'));
  };
  NumberFormat format{has("%") ? Style::percent : Style::number};
  if (std::find(point, placeholders.end(), '#') == placeholders.end())
    format.decimals = zeros(point, placeholders.end());
  if (point == placeholders.end() && !has(","))
    format.least_digits = std::min(zeros(placeholders.begin(), point), spreadsheet_digits);
  return format;
}

// ECMA-376, part 1, section 18.8.30. Those from 27 to 36 and from 50 on differ by language.
NumberFormat built_in_format(unsigned id) {
  const auto within = [id](unsigned first, unsigned last) { return first <= id && id <= last; };
  if (id == 9 || id == 10) return {Style::percent, id == 9 ? 0 : 2};
  if (within(18, 21) || within(32, 33) || within(45, 47)) return {Style::time};
  if (within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81)) return {Style::date};
  for (const unsigned with_cents : {2, 4, 7, 8, 39, 40, 43, 44}) {
    if (id == with_cents) return {Style::number, 2};
  }
  return within(1, 6) || within(37, 42) ? NumberFormat{Style::number, 0} : NumberFormat{};
}

void append_to_cell(std::string& text, std::string_view piece) {
  constexpr std::size_t longest_cell = 1 << 20;
  if (text.size() + piece.size() > longest_cell) reject_damaged("a cell's text has no end");
  text += piece;
}

}  // namespace sumforge::engine
