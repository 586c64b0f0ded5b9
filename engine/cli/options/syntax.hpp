// The small languages of option values. Each parser throws an Error that quotes the text.
#pragma once

#include <sumforge/sumforge.hpp>

#include <string_view>
#include <vector>

namespace sumforge::cli {

[[noreturn]] void bad_usage(const std::string& message);

/// Puts `culprit` before the message of any Error that `work` throws.
template <class Work>
void blame(const std::string& culprit, Work work) {
  try {
    work();
  } catch (const Error& error) {
    bad_usage(culprit + ": " + error.what());
  }
}

std::uint64_t parse_whole(std::string_view text, std::uint64_t least = 0,
                          std::uint64_t most = UINT64_MAX);

/// "2G", "512MiB", "1.5g" or plain bytes; the units are powers of 1024.
std::uint64_t parse_size(std::string_view text);

std::chrono::duration<double> parse_seconds(std::string_view text);

/// The pieces between any of `separators` that are not empty.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

/// A range of whole numbers from 0.
Range<std::int64_t> parse_lengths(std::string_view text);

/// A number from 1, or "any".
std::uint64_t parse_repeat(std::string_view text);

/// "1,4..6" or "1 4 5 6".
std::vector<std::uint32_t> parse_positions(std::string_view text);

/// "A", "A..B", "A.." or "..B".
template <class T, class Parse>
Range<T> parse_range(std::string_view text, Parse parse) {
  const std::size_t dots = text.find("..");
  if (dots == std::string_view::npos) return T(parse(text));
  if (text.find("...") != std::string_view::npos) {
    bad_usage("'" + std::string(text) + "' is not a range; write A..B with two dots");
  }
  Range<T> range;
  if (dots > 0) range.min = parse(text.substr(0, dots));
  if (dots + 2 < text.size()) range.max = parse(text.substr(dots + 2));
  return range;
}

}  // namespace sumforge::cli
