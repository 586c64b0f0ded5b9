// The three parts of COLUMN=X and COLUMN!=X.
#pragma once

#include "engine/reading/text/text.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {

struct ConditionParts {
  std::string column;
  bool is_inverted;
  std::string value;
};

inline ConditionParts split_condition(std::string_view text, std::string_view option) {
  const std::size_t sign = text.find('=');
  std::string_view column = text.substr(0, sign);
  const bool is_inverted = column.ends_with('!');
  column = trim(column.substr(0, column.size() - (is_inverted ? 1 : 0)));
  if (sign == std::string_view::npos || column.empty() || text.substr(sign).starts_with("==")) {
    reject("{}: {} is not COLUMN=X or COLUMN!=X, where X may be a range such as 100.. or 1..5",
           option, in_quotes(text));
  }
  return {std::string(column), is_inverted, std::string(trim(text.substr(sign + 1)))};
}

inline ConditionParts split_further_sum(std::string_view text) {
  const std::size_t sign = text.find('=');
  if (sign == std::string_view::npos || sign == 0 || sign + 1 == text.size() ||
      text.find_first_of("!<>", sign - 1) == sign - 1 || text[sign + 1] == '=')
    reject("--also: {} is not COLUMN=RANGE, such as Tax=19.00 or Weight=..40", in_quotes(text));
  return split_condition(text, "--also");
}

}  // namespace sumforge::engine
