// Lists of amounts as people save and type them. docs/input-files.md gives the rules.
#pragma once

#include <sumforge/numbers.hpp>

namespace sumforge {

inline constexpr std::size_t max_input_bytes = std::size_t{64} << 20;

/// What a file may leave open. A column is named by its header, or by its number from 1.
struct Reading {
  std::string column = {};
  std::string id_column = {};
  /// '.' or ','.
  std::optional<char> decimal = {};
  /// It says how often each row's value may be used: a whole number, or "any".
  std::string repeat_column = {};
};

struct ValueList {
  std::vector<Decimal> values;
  /// In UTF-8: each value's cell in the id column, or else its line number.
  std::vector<std::string> ids;
  /// The decimal mark, if it was given or the values show it.
  std::optional<char> decimal;
  /// What was left out, such as a total row.
  std::vector<std::string> notices;
  /// With a repeat column: what Query::repeat_by_position takes.
  std::vector<std::uint64_t> repeats = {};
};

/// From a whole file's bytes.
SUMFORGE_API ValueList read_values(std::string_view bytes, const Reading& reading = {});

/// One amount in any spelling that a file may have. `decimal` settles one like "1,234", which is
/// otherwise an error.
SUMFORGE_API Decimal read_amount(std::string_view text, std::optional<char> decimal = {});

}  // namespace sumforge
