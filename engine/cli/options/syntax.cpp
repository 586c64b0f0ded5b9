#include "options/syntax.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

namespace sumforge::cli {
namespace {

// Reads a leading number that is finite and not negative, and removes it from `text`.
std::optional<double> take_amount(std::string_view& text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc{} || !std::isfinite(value) || value < 0) return std::nullopt;
  text = {end, text.end()};
  return value;
}

}  // namespace

void bad_usage(const std::string& message) { throw Error(Error::Kind::invalid, message); }

std::uint64_t parse_whole(std::string_view text, std::uint64_t least, std::uint64_t most) {
  const Count value = Count::parse(text);
  if (value < least) bad_usage(fmt::format("it must be at least {}", least));
  if (value > most) bad_usage(fmt::format("{} is above the limit of {}", text, most));
  return value.to_uint64().value_or(most);
}

std::uint64_t parse_size(std::string_view text) {
  std::string_view rest = text;
  double bytes = take_amount(rest).value_or(0);
  std::string unit;
  for (const char c : rest) {
    if (c != ' ') unit += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  }
  const std::size_t power =
      unit.empty() ? std::string::npos : std::string_view("kmgtp").find(unit[0]);
  if (power != std::string::npos) {
    bytes = std::ldexp(bytes, 10 * static_cast<int>(power + 1));
    unit.erase(0, unit.substr(1, 1) == "i" ? 2 : 1);
  }
  if (bytes < 1 || bytes > 1e19 || !(unit.empty() || unit == "b")) {
    bad_usage(fmt::format("'{}' is not a size such as 512M or 2G", text));
  }
  return static_cast<std::uint64_t>(bytes);
}

std::chrono::duration<double> parse_seconds(std::string_view text) {
  std::string_view unit = text;
  const double seconds = take_amount(unit).value_or(0);
  if (seconds <= 0 || !(unit.empty() || unit == "s")) {
    bad_usage(fmt::format("'{}' is not a number of seconds above zero", text));
  }
  return std::chrono::duration<double>(seconds);
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(separators), text.size());
    if (end > 0) pieces.push_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return pieces;
}

Range<std::int64_t> parse_lengths(std::string_view text) {
  return parse_range<std::int64_t>(text, [](std::string_view end) {
    return static_cast<std::int64_t>(parse_whole(end, 0, INT64_MAX));
  });
}

std::uint64_t parse_repeat(std::string_view text) {
  if (text == "any") return any_number;
  if (text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos)
    bad_usage(fmt::format("'{}' is neither a whole number nor 'any'", text));
  return parse_whole(text, 1, any_number - 1);
}

std::vector<std::uint32_t> parse_positions(std::string_view text) {
  std::vector<std::uint32_t> positions;
  for (const std::string_view piece : split(text, ", ")) {
    const auto [first, last] = parse_range<std::uint32_t>(piece, [](std::string_view end) {
      return static_cast<std::uint32_t>(parse_whole(end, 0, max_positions));
    });
    if (!first || !last)
      bad_usage(fmt::format("the range of positions {} needs both its ends", piece));
    if (*first > *last) bad_usage(fmt::format("the range of positions {} is backwards", piece));
    constexpr std::size_t most_named = 1 << 24;
    if (positions.size() > most_named)
      bad_usage(fmt::format("it names more than {} positions", most_named));
    for (std::uint32_t position = *first; position <= *last; ++position)
      positions.push_back(position);
  }
  return positions;
}

}  // namespace sumforge::cli
