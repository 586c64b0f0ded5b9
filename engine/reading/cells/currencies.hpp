// The signs, codes and names of currencies.
#pragma once

#include <string_view>

namespace sumforge::engine {

bool is_currency(std::string_view text);

/// Returns whether two spellings can mean one currency, as "€" and "EUR" or "$" and "CAD" can.
bool may_be_same_currency(std::string_view one, std::string_view other);

}  // namespace sumforge::engine
