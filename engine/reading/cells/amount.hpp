// One amount, with its sign, currency and thousands marks.
#pragma once

#include <sumforge/numbers.hpp>

#include "engine/reading/cells/currencies.hpp"

namespace sumforge::engine {

enum class DebitOrCredit { unmarked, debit, credit };

/// Tells DR and CR, which may follow an amount in place of a sign, from other words.
DebitOrCredit side_marked_by(std::string_view word);

/// What a text says under each decimal mark, in the plain form that Decimal::parse takes.
struct Amount {
  std::optional<std::string> with_point;
  std::optional<std::string> with_comma;
  /// Its currency is one that is written with a decimal point wherever it leads the number.
  bool suggests_point = false;
  /// An amount that is marked DR or CR has no sign yet, since that depends on its column.
  DebitOrCredit side = DebitOrCredit::unmarked;

  explicit operator bool() const { return with_point || with_comma; }
  bool ambiguous() const { return with_point && with_comma && with_point != with_comma; }
  const std::optional<std::string>& with(char mark) const {
    return mark == ',' ? with_comma : with_point;
  }
};

/// The result converts to false if the text is no amount.
Amount amount_in(std::string_view text);

/// Returns whether amount_in() turns the text down only for its length.
bool is_overlong_amount(std::string_view text);

/// Returns a message, such as "'five' is not a number", for a text that amount_in() turns down.
std::string why_not_an_amount(std::string_view text);

/// Returns the currency that is written with an amount, or an empty text.
std::string currency_of_amount(std::string_view text);

/// `mark` settles one like "1,234". Throws if that is left open, or the text is no amount.
Decimal parse_amount(std::string_view text, std::optional<char> mark);

inline bool is_amount(std::string_view text) { return static_cast<bool>(amount_in(text)); }

/// An amount with decimals, such as "12.50" or "12,50", is hardly an id, a year or a page's number.
bool is_amount_with_decimals(std::string_view text);

bool is_year(std::string_view text);

/// Returns whether a word can follow the digits of an amount, as "EUR" and "CR" can.
inline bool may_end_an_amount(std::string_view word) {
  return is_currency(word) || side_marked_by(word) != DebitOrCredit::unmarked;
}

}  // namespace sumforge::engine
