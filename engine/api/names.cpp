// The words by which every front end names formats and keys.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sumforge/counting.hpp>
#include <sumforge/writing.hpp>

#include <algorithm>
#include <array>

#include "engine/runtime/errors.hpp"
#include "engine/writing/formats.hpp"

namespace sumforge {
namespace {

// `names` are in the enumeration's order.
template <class Enum, std::size_t N>
Enum enumerator(const std::array<std::string_view, N>& names, std::string_view name) {
  const auto* const found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) engine::reject("'{}' is not one of {}", name, fmt::join(names, " "));
  return static_cast<Enum>(found - names.begin());
}

}  // namespace

Format parse_format(std::string_view name) {
  return enumerator<Format>(engine::format_names, name);
}

Show parse_show(std::string_view name) {
  return enumerator<Show, 3>({"values", "positions", "ids"}, name);
}

By parse_keys(std::string_view name) {
  return enumerator<By, 6>(
      {"sum", "length", "element", "sum,length", "sum,element", "length,element"}, name);
}

}  // namespace sumforge
