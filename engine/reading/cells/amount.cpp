#include "engine/reading/cells/amount.hpp"

#include <algorithm>
#include <array>

#include "engine/reading/text/text.hpp"
#include "engine/reading/text/unicode.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

using namespace std::string_view_literals;

// A longer text is more likely a row of numbers, such as "100,200,300,...", than one amount.
constexpr std::size_t longest_amount = 120;

constexpr std::array minuses{"-"sv, "−"sv, "–"sv, "‐"sv, "‑"sv};
constexpr std::array apostrophes{"'"sv, "’"sv, "‘"sv, "ʼ"sv, "`"sv, "´"sv};
// These spaces separate two numbers, and never the thousands of one.
constexpr std::array breaks{"\n"sv, "\r"sv, "\t"sv, "\xc2\x85"sv, "\u2028"sv, "\u2029"sv};

template <std::size_t N>
std::size_t one_of(const std::array<std::string_view, N>& marks, std::string_view text) {
  for (const std::string_view mark : marks) {
    if (text.starts_with(mark[0]) && text.starts_with(mark)) return mark.size();
  }
  return 0;
}

// The signs and the currency on both sides of the digits.
struct Trimmings {
  // Reads the text on one side, and returns false if it holds anything else.
  bool read(std::string_view text, bool before) {
    for (text = trim(text); !text.empty(); text = trim(text)) {
      std::size_t size = std::max<std::size_t>(one_of(minuses, text), 1);
      if (one_of(minuses, text) > 0 || text[0] == '+') {
        ++signs;
        negative = text[0] != '+';
      } else if (text[0] == (before ? '(' : ')')) {
        signs += before ? 1 : 0;
        open += before ? 1 : -1;
        negative = true;
      } else {
        const auto ends = [&](std::string_view rest) {
          return rest.empty() || space_at(rest) + one_of(minuses, rest) > 0 || rest[0] == '+' ||
                 rest[0] == '(' || rest[0] == ')';
        };
        while (!ends(text.substr(size))) ++size;
        if (!read_word(text.substr(0, size), before)) return false;
      }
      text.remove_prefix(size);
    }
    return true;
  }

  // DR and CR count only after the digits, since "CR 1001" is the id of a credit note.
  bool read_word(std::string_view word, bool before) {
    if (!before && side_marked_by(word) != DebitOrCredit::unmarked) {
      side = side_marked_by(word);
      ++signs;
      return true;
    }
    if (before && (word.starts_with('$') || word.starts_with("£"))) suggests_point = true;
    currency = word;  // a code after the digits, as in "$5 CAD", says more than the sign
    return is_currency(word);
  }

  int signs = 0;
  int open = 0;
  bool negative = false;
  DebitOrCredit side = DebitOrCredit::unmarked;
  std::string currency;
  bool suggests_point = false;
};

// The digits of a whole number whose groups, if any, are of three, or of two as in India.
std::optional<std::string> ungrouped(std::string_view text) {
  const std::size_t first = text.find_first_not_of("0123456789");
  if (first == std::string_view::npos) return std::string(text);
  if (first == 0 || first > 3 || text[0] == '0' || text.size() < 5) return std::nullopt;
  const char mark = text[first];
  if (",. '_"sv.find(mark) == std::string_view::npos) return std::nullopt;
  const std::size_t last = text.size() - 4;
  for (const std::size_t period : {4, 3}) {
    if (last < first || (last - first) % period != 0 || (period == 3 && (first > 2 || mark != ',')))
      continue;
    std::string digits;
    bool fits = true;
    for (std::size_t i = 0; i < text.size(); ++i) {
      const bool is_gap = i >= first && i <= last && (i - first) % period == 0;
      fits = fits && (is_gap ? text[i] == mark : is_digit(text[i]));
      if (!is_gap) digits += text[i];
    }
    if (fits) return digits;
  }
  return std::nullopt;
}

std::optional<std::string> plain(std::string_view number, char mark) {
  std::string_view exponent = number.substr(std::min(number.find_first_of("eE"), number.size()));
  number.remove_suffix(exponent.size());
  const std::size_t point = std::min(number.find(mark), number.size());
  const std::string_view fraction = number.substr(std::min(point + 1, number.size()));
  const std::optional<std::string> whole = ungrouped(number.substr(0, point));
  if (!whole || !std::all_of(fraction.begin(), fraction.end(), is_digit)) return std::nullopt;
  if (whole->empty() && fraction.empty()) return std::nullopt;
  if (!exponent.empty()) {
    const std::string_view power = exponent.substr(exponent.find_first_of("+-") == 1 ? 2 : 1);
    if (power.empty() || whole->size() != point ||
        !std::all_of(power.begin(), power.end(), is_digit))
      return std::nullopt;
  }
  return *whole + (fraction.empty() ? "" : ".") + std::string(fraction) + std::string(exponent);
}

// Spaces become ' ' and apostrophes '\''.
std::string with_plain_marks(std::string_view text) {
  std::string number;
  while (!text.empty()) {
    const std::size_t space = space_at(text);
    const std::size_t apostrophe = one_of(apostrophes, text);
    number += space > 0 && one_of(breaks, text) == 0 ? ' ' : apostrophe > 0 ? '\'' : text[0];
    text.remove_prefix(std::max({space, apostrophe, std::size_t{1}}));
  }
  return number;
}

// East Asian text has wide forms of the ASCII digits and signs. Arabic and Persian have digits of
// their own, and their own marks for decimals and thousands.
std::string with_ascii_digits(std::string_view text) {
  if (std::ranges::all_of(text, is_ascii)) return std::string(text);
  std::string plain;
  while (!text.empty()) {
    char32_t code = take_character(text);
    if (code > 0xff00 && code < 0xff40) code -= 0xff00 - ' ';
    for (const char32_t zero : {U'\u0660', U'\u06f0'}) {
      if (code >= zero && code < zero + 10) code -= zero - '0';
    }
    append_utf8(plain, code == 0x66b ? U'.' : code == 0x66c ? U'\'' : code);
  }
  return plain;
}

// Most cells of most files, such as "-1234.50", need none of the above. Three decimals could also
// be a group of thousands.
std::optional<Amount> plain_amount_in(std::string_view text) {
  const std::string_view number = text.substr(text.starts_with('-') ? 1 : 0);
  const auto* const point = std::find_if_not(number.begin(), number.end(), is_digit);
  if (point == number.begin()) return std::nullopt;
  if (point == number.end()) return Amount{std::string(text), std::string(text)};
  const std::string_view fraction(point + 1, number.end());
  if (*point != '.' || fraction.empty() || fraction.size() == 3 ||
      !std::all_of(fraction.begin(), fraction.end(), is_digit))
    return std::nullopt;
  return Amount{std::string(text)};
}

// Reads an amount in any spelling, and leaves in `around` what stands beside its digits.
Amount spelled_amount_in(std::string_view text, Trimmings& around) {
  const std::string narrow = with_ascii_digits(text);
  text = narrow;

  std::size_t first = text.find_first_of("0123456789");
  if (first == std::string_view::npos) {  // the accounting format's zero, such as "$ -"
    const bool zero = around.read(text, true) && !around.currency.empty() && around.negative &&
                      around.signs == 1 && around.open == 0;
    return zero ? Amount{"0", "0"} : Amount{};
  }
  const auto is_mark = [&](std::size_t i) {
    return i < text.size() && (text[i] == '.' || text[i] == ',');
  };
  // The dot in "Fr.5" ends an abbreviation, while the one in "$.5" is the decimal mark.
  std::string_view lead = first > 1 ? last_character(text.substr(0, first - 1)) : " ";
  if (first > 0 && is_mark(first - 1) && !is_letter(take_character(lead))) --first;
  const std::size_t end = text.find_last_of("0123456789") + 1;
  std::string number = with_plain_marks(text.substr(first, end - first));
  std::string_view after = text.substr(end);
  if (is_mark(end)) {  // "5." and, for no cents, "5.-"
    number += after[0];
    after.remove_prefix(1);
    while (const std::size_t dash = one_of(minuses, after)) after.remove_prefix(dash);
  }
  const std::string_view before = text.substr(0, first);
  if (before == "R" || !around.read(before, true) || !around.read(after, false)) return {};
  if (around.signs > 1 || around.open != 0) return {};

  Amount amount{plain(number, '.'), plain(number, ','), around.suggests_point, around.side};
  for (std::optional<std::string>* reading : {&amount.with_point, &amount.with_comma}) {
    if (*reading && around.negative) (*reading)->insert(0, "-");
  }
  return amount;
}

// Spreadsheets keep a number as text by writing ="5" or '5.
std::string_view without_text_marks(std::string_view text) {
  text = without_formula_quotes(trim(text));
  return text.substr(text.starts_with('\'') ? 1 : 0);
}

bool has_long_run_of_digits(std::string_view text) {
  constexpr std::size_t long_run = 40;
  return has_run(text, long_run, is_digit);
}

}  // namespace

bool is_amount_with_decimals(std::string_view text) {
  const Amount amount = amount_in(text);
  return amount && (amount.with_point ? amount.with_point : amount.with_comma)->find('.') !=
                       std::string::npos;
}

bool is_year(std::string_view text) {
  return text.size() == 4 && std::all_of(text.begin(), text.end(), is_digit) && text > "1980" &&
         text < "2100";
}

DebitOrCredit side_marked_by(std::string_view word) {
  if (word.ends_with('.')) word.remove_suffix(1);
  if (word.size() != 2 || word == "dB") return DebitOrCredit::unmarked;  // dB are decibels
  const std::string mark = in_lower_case(word);
  if (mark == "dr" || mark == "db") return DebitOrCredit::debit;
  return mark == "cr" ? DebitOrCredit::credit : DebitOrCredit::unmarked;
}

Amount amount_in(std::string_view text) {
  text = without_text_marks(text);
  if (text.empty() || (text.size() > longest_amount && !has_long_run_of_digits(text))) return {};
  if (std::optional<Amount> amount = plain_amount_in(text)) return std::move(*amount);
  Trimmings around;
  return spelled_amount_in(text, around);
}

bool is_overlong_amount(std::string_view text) {
  Trimmings around;
  return text.size() > longest_amount && spelled_amount_in(text, around);
}

std::string currency_of_amount(std::string_view text) {
  Trimmings around;
  if (!plain_amount_in(text)) spelled_amount_in(without_text_marks(text), around);
  return around.currency;
}

std::string why_not_an_amount(std::string_view text) {
  const bool is_time = text.size() > 3 && text[text.size() - 3] == ':' &&
                       text.find_first_not_of("0123456789:", 1) == std::string_view::npos;
  return in_quotes(text) + (is_overlong_amount(text) ? " has too many digits"
                            : is_time                ? " is not a number but a time"
                                                     : " is not a number");
}

Decimal parse_amount(std::string_view text, std::optional<char> mark) {
  const Amount amount = amount_in(text);
  if (!amount) reject("{}", why_not_an_amount(text));
  if (amount.side != DebitOrCredit::unmarked)
    reject("{} could have either sign; write it with a minus or without one", in_quotes(text));
  if (!amount.ambiguous())
    return Decimal::parse(amount.with_point ? *amount.with_point : *amount.with_comma);
  if (!mark && !amount.suggests_point) {
    reject("{} is {} with --decimal . and {} with --decimal ,", in_quotes(text), *amount.with_point,
           *amount.with_comma);
  }
  return Decimal::parse(*amount.with(mark.value_or('.')));
}

}  // namespace sumforge::engine
