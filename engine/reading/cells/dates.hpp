// Dates as people write them, one text at a time.
#pragma once

#include <array>
#include <chrono>
#include <optional>
#include <string>

namespace sumforge::engine {

using Date = std::chrono::sys_days;

inline constexpr std::array<std::string_view, 3> date_orders{"dmy", "mdy", "ymd"};

/// Parses a date in one of those orders, unless a long year or a named month shows another.
std::optional<Date> date_in(std::string_view text, std::string_view order);

/// Parses a date like "2026-03-01", and no other spelling.
std::optional<Date> iso_date(std::string_view text);
std::string iso_text(Date date);

/// Returns whether the text is a date in any order of day, month and year.
bool is_date(std::string_view text);

/// Throws unless the order is empty or one of `date_orders`.
void check_date_order(std::string_view order);

}  // namespace sumforge::engine
