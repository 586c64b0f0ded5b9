#include "engine/reading/workbook/cells.hpp"

#include <array>
#include <climits>
#include <cmath>

#include "engine/reading/cells/dates.hpp"
#include "engine/reading/text/text.hpp"
#include "engine/reading/text/unicode.hpp"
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

int decimals_in(std::string_view number) {
  const std::size_t point = number.find('.');
  return point == std::string_view::npos ? 0 : static_cast<int>(number.size() - point - 1);
}

// Returns the number as the sheet shows it, with `shown` decimals at most, if all that it hides is
// noise. Where the format drops zeros, the last shown digit is the last that is not zero, though
// never one before the cents.
std::optional<std::string> without_noise(double size, int shown, bool drops_zeros) {
  std::string text = fmt::format("{:.{}f}", size, shown);
  if (drops_zeros && shown > 0) {
    text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.')) text.pop_back();
  }
  const int last_digit = std::max(decimals_in(text), std::min(shown, 2));
  const double hidden = std::abs(size - number_in<double>(text));
  return hidden * std::pow(10, last_digit) < noise_share ? std::optional(text) : std::nullopt;
}

// The General format shows 11 characters, with the point (ECMA-376, part 1, section 18.8.30). It
// shows a tiny number with an exponent, so none of that number's digits are hidden.
int general_decimals(double size, int whole_digits) {
  constexpr int digits = 10;
  constexpr double least_without_exponent = 1e-4;
  return size < least_without_exponent ? INT_MAX : std::max(digits - whole_digits, 0);
}

Cell plain_number(double value, const NumberFormat& format) {
  const double size = std::abs(value);
  Cell cell{significant_digits(size), CellKind::number};
  const std::size_t point = std::min(cell.text.find('.'), cell.text.size());
  const int decimals = decimals_in(cell.text);
  const int shown = format.decimals ? std::min(*format.decimals, most_shown_decimals)
                                    : general_decimals(size, static_cast<int>(point));
  const bool drops_zeros = format.drops_zeros || !format.decimals;
  if (decimals < shown && !drops_zeros) {
    cell.text.append(decimals == 0 ? "." : "").append(shown - decimals, '0');
  } else if (decimals > shown) {
    if (std::optional<std::string> clean = without_noise(size, shown, drops_zeros)) {
      cell.text = std::move(*clean);
    } else if (format.decimals) {
      cell.kind = CellKind::number_shown_rounded;
    }
  }
  if (const int zeros = format.least_digits - static_cast<int>(point); zeros > 0)
    cell.text.insert(0, zeros, '0');
  if (value < 0) cell.text.insert(0, "-");
  return cell;
}

std::string clock_text(std::chrono::seconds time) {
  const std::chrono::hh_mm_ss parts(time);
  return fmt::format("{}{:02}:{:02}:{:02}", parts.is_negative() ? "-" : "", parts.hours().count(),
                     parts.minutes().count(), parts.seconds().count());
}

std::string date_or_time(double days, Style style) {
  using namespace std::chrono;
  const seconds since(std::llround(days * 86400));
  if (style == Style::duration) return clock_text(since);
  const auto whole_days = floor<std::chrono::days>(since);
  const std::string clock = clock_text(since - whole_days);
  const std::string date = iso_text(Date(year(1899) / December / 30) + whole_days);
  return style == Style::time ? clock : since == whole_days ? date : date + ' ' + clock;
}

// A unit in brackets, as in "[h]:mm", counts on past a day, an hour or a minute.
bool is_elapsed_time(std::string_view code) {
  const std::string lower = in_lower_case(code);
  return std::ranges::any_of(std::array{"[h]", "[hh]", "[m]", "[mm]", "[s]", "[ss]"},
                             [&](const char* unit) { return lower.find(unit) < lower.find(';'); });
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

Cell boolean_cell(std::string_view value) {
  const std::string word = in_lower_case(trim(value));
  return {word == "0" || word == "false" ? "FALSE" : "TRUE"};
}

Cell number_cell(double value, const NumberFormat& format) {
  constexpr double days_to_year_10000 = 2958466;
  if (!std::isfinite(value * 100)) return {"#NUM!"};
  if (format.style == Style::percent) return {plain_number(value * 100, format).text + '%'};
  if (format.style != Style::number && std::abs(value) < days_to_year_10000)
    return {date_or_time(value, format.style)};
  return plain_number(value, format);
}

NumberFormat format_of_code(std::string_view code) {
  if (is_elapsed_time(code)) return {Style::duration};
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
  const auto optional_digits = static_cast<int>(
      std::count_if(point, placeholders.end(), [](char c) { return c == '#' || c == '?'; }));
  format.decimals = zeros(point, placeholders.end()) + optional_digits;
  format.drops_zeros = optional_digits > 0;
  if (point == placeholders.end() && !has(","))
    format.least_digits = std::min(zeros(placeholders.begin(), point), spreadsheet_digits);
  return format;
}

// ECMA-376, part 1, section 18.8.30. Those from 27 to 36 and from 50 on differ by language.
NumberFormat built_in_format(unsigned id) {
  const auto within = [id](unsigned first, unsigned last) { return first <= id && id <= last; };
  if (id == 9 || id == 10) return {Style::percent, id == 9 ? 0 : 2};
  if (id == 46 || id == 79) return {Style::duration};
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
