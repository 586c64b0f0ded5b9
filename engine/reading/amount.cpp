#include "engine/reading/amount.hpp"

#include <algorithm>
#include <array>

#include "engine/reading/text.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t longest_amount = 120;

// A list, not any three letters, so that "INV 1001" stays an id. The codes are those of ISO 4217.
constexpr std::string_view currencies =
    " $ € £ ¥ ￥ ₹ ₩ ₽ ₺ ₪ ₫ ₱ ฿ ₴"
    " ₦ ₸ ₡ ₲ ₵ ₿ ¤ 円 元 cn¥ jp¥"
    " us$ ca$ c$ a$ au$ nz$ hk$ s$ r$ mx$ nt$"
    " kr zł kč ft fr sfr lei rs rp rm tl руб грн лв euro euros dollars"
    " aed afn amd aoa ars aud azn bam bbd bdt bgn bhd bmd bnd bob brl bsd bwp byn bzd cad cdf chf"
    " clp cny cop crc czk dkk dop dzd egp etb eur fjd gbp gel ghs gtq hkd hnl hrk huf idr ils inr"
    " iqd irr isk jmd jod jpy kes kgs khr krw kwd kyd kzt lak lbp lkr lyd mad mdl mga mkd mmk mnt"
    " mop mur mvr mwk mxn myr mzn nad ngn nio nok npr nzd omr pab pen pgk php pkr pln pyg qar ron"
    " rsd rub rwf sar scr sdg sek sgd thb tjs tnd try ttd twd tzs uah ugx usd uyu uzs ves vnd xaf"
    " xcd xof xpf yer zar zmw rmb btc eth ";

constexpr std::array minuses{"-"sv, "−"sv, "–"sv, "‐"sv, "‑"sv};
constexpr std::array apostrophes{"'"sv, "’"sv, "‘"sv, "ʼ"sv, "`"sv, "´"sv};
// These spaces separate two numbers, and never the thousands of one.
constexpr std::array breaks{"\n"sv, "\r"sv, "\t"sv, "\xc2\x85"sv, "\u2028"sv, "\u2029"sv};

template <std::size_t N>
std::size_t one_of(const std::array<std::string_view, N>& marks, std::string_view text) {
  for (const std::string_view mark : marks) {
    if (text.starts_with(mark)) return mark.size();
  }
  return 0;
}

// The signs and the currency on both sides of the digits.
struct Trimmings {
  // False if something else is there.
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
          return rest.empty() || space_at(rest) + one_of(minuses, rest) > 0 ||
                 rest.find_first_of("+()") == 0;
        };
        while (!ends(text.substr(size))) ++size;
        if (!is_currency(text.substr(0, size))) return false;
        if (before && (text.starts_with('$') || text.starts_with("£"))) suggests_point = true;
        has_currency = true;
      }
      text.remove_prefix(size);
    }
    return true;
  }

  int signs = 0;
  int open = 0;
  bool negative = false;
  bool has_currency = false;
  bool suggests_point = false;
};

// The digits of a whole number whose groups, if any, are of three, or of two as in India.
std::optional<std::string> ungrouped(std::string_view text) {
  const std::size_t first = text.find_first_not_of("0123456789");
  if (first == std::string_view::npos) return std::string(text);
  if (first == 0 || first > 3 || text[0] == '0' || text.size() < 5) return std::nullopt;
  const char mark = text[first];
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

// East Asian text has wide forms of the ASCII digits and signs from U+FF01 on.
std::string narrowed(std::string_view text) {
  std::string narrow;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool wide = text.substr(i, 2) == "\xef\xbc" && i + 2 < text.size();
    if (wide) i += 2;
    narrow += wide ? static_cast<char>(text[i] - '\x80' + ' ') : text[i];
  }
  return narrow;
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

bool is_currency(std::string_view text) {
  if (text.ends_with('.')) text.remove_suffix(1);
  return text == "R" ||
         (text.find_first_of("_-.:") == std::string_view::npos && among(currencies, folded(text)));
}

Amount amount_in(std::string_view text) {
  text = trim(text);
  // The two ways in which spreadsheets keep a number as text.
  if (text.size() > 3 && text.starts_with("=\"") && text.ends_with('"'))
    text = text.substr(2, text.size() - 3);
  if (text.starts_with('\'')) text.remove_prefix(1);
  if (text.empty() || text.size() > longest_amount) return {};
  if (std::optional<Amount> amount = plain_amount_in(text)) return std::move(*amount);
  const std::string narrow = narrowed(text);
  text = narrow;

  Trimmings around;
  std::size_t first = text.find_first_of("0123456789");
  if (first == std::string_view::npos) {  // the accounting format's zero, such as "$ -"
    const bool zero = around.read(text, true) && around.has_currency && around.negative &&
                      around.signs == 1 && around.open == 0;
    return zero ? Amount{"0", "0"} : Amount{};
  }
  const auto is_mark = [&](std::size_t i) {
    return i < text.size() && (text[i] == '.' || text[i] == ',');
  };
  const bool after_letter =
      first > 1 && std::isalpha(static_cast<unsigned char>(text[first - 2])) != 0;  // as in "Fr.5"
  if (first > 0 && is_mark(first - 1) && !after_letter) --first;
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

  Amount amount{plain(number, '.'), plain(number, ','), around.suggests_point};
  for (std::optional<std::string>* reading : {&amount.with_point, &amount.with_comma}) {
    if (*reading && around.negative) (*reading)->insert(0, "-");
  }
  return amount;
}

Decimal parse_amount(std::string_view text, std::optional<char> mark) {
  const Amount amount = amount_in(text);
  if (!amount && plain_amount_in(text)) return Decimal::parse(text);  // which says it is too long
  if (!amount) reject("{} is not a number", in_quotes(text));
  if (!amount.ambiguous())
    return Decimal::parse(amount.with_point ? *amount.with_point : *amount.with_comma);
  if (!mark && !amount.suggests_point) {
    reject("{} is {} with --decimal . and {} with --decimal ,", in_quotes(text), *amount.with_point,
           *amount.with_comma);
  }
  return Decimal::parse(*amount.with(mark.value_or('.')));
}

}  // namespace sumforge::engine
