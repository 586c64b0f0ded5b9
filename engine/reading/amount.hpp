// One amount, with its sign, currency and thousands marks.
#pragma once

#include <sumforge/numbers.hpp>

namespace sumforge::engine {

/// What a text says under each decimal mark, in the plain form that Decimal::parse takes.
struct Amount {
  std::optional<std::string> with_point;
  std::optional<std::string> with_comma;
  /// Its currency is one that is written with a decimal point wherever it leads the number.
  bool suggests_point = false;

  explicit operator bool() const { return with_point || with_comma; }
  bool ambiguous() const { return with_point && with_comma && with_point != with_comma; }
  const std::optional<std::string>& with(char mark) const {
    return mark == ',' ? with_comma : with_point;
  }
};

/// False for a text that is no amount.
Amount amount_in(std::string_view text);

/// `mark` settles one like "1,234". Throws if that is left open, or the text is no amount.
Decimal parse_amount(std::string_view text, std::optional<char> mark);

inline bool is_amount(std::string_view text) { return static_cast<bool>(amount_in(text)); }

/// Such as "12.50" or "12,50", and so hardly an id, a year or a page's number.
bool is_amount_with_decimals(std::string_view text);

bool is_year(std::string_view text);
bool is_currency(std::string_view text);

}  // namespace sumforge::engine
