// Lists of amounts as people save and type them. docs/input-files.md gives the rules.
#pragma once

#include <sumforge/query.hpp>

#include <chrono>

namespace sumforge {

inline constexpr std::size_t max_input_bytes = std::size_t{256} << 20;

/// What a file may leave open. A column is named by its header, or by its number from 1.
struct Reading {
  std::string column = {};
  std::string id_column = {};
  /// '.' or ','.
  std::optional<char> decimal = {};
  /// It says how often each row's value may be used: a whole number, or "any".
  std::string repeat_column = {};

  /// Each is COLUMN=X or COLUMN!=X. A row is kept if all of `where` hold, and its sign is changed
  /// if any of `negate` does.
  std::vector<std::string> where = {};
  std::vector<std::string> negate = {};
  /// It is subtracted from `column`. An empty cell in one of the two is 0.
  std::string minus_column = {};
  /// The sheet of a workbook, by name or by number from 1.
  std::string sheet = {};
  /// The encoding of a text that is not in Unicode, by a name that iconv knows.
  std::string encoding = {};
  /// "dmy", "mdy" or "ymd", for dates that leave it open.
  std::string date_order = {};

  /// For match(): they give ValueList::groups and ValueList::dates.
  std::string same_column = {};
  std::string date_column = {};

  /// Each is COLUMN=RANGE, such as "Tax=19.00" or "Weight=..40". They give ValueList::also.
  std::vector<std::string> also = {};

  /// The most bytes that reading may allocate, or 0 for no limit. It may always take 8 MiB. A file
  /// that needs more is refused with Error::Kind::memory.
  std::uint64_t memory = 0;

  /// It gives ValueList::scores. If no other column has numbers, it has the values too.
  std::string score_column = {};
  /// Each is COLUMN=RANGE or COLUMN:TEXT=RANGE, such as "Position=1". They give ValueList::each.
  std::vector<std::string> each = {};
};

struct ValueList {
  std::vector<Decimal> values = {};
  /// In UTF-8: each value's cell in the id column, or else its line number.
  std::vector<std::string> ids = {};
  /// The decimal mark, if it was given or the values show it.
  std::optional<char> decimal = {};
  /// What was left out, such as a total row.
  std::vector<std::string> notices = {};
  /// With a repeat column: what Query::repeat_by_position takes.
  std::vector<std::uint64_t> repeats = {};
  /// For match(), one for each value or none: its customer or the like, and its date.
  std::vector<std::string> groups = {};
  std::vector<std::chrono::sys_days> dates = {};
  /// What Query::also takes.
  std::vector<FurtherSum> also = {};
  /// What Query::maximize and Query::minimize take.
  std::vector<Decimal> scores = {};
  /// What Query::each takes.
  std::vector<GroupLimit> each = {};
};

/// Reads the whole of a text file or a workbook from its bytes, which are not copied.
SUMFORGE_API ValueList read_values(std::string_view bytes, const Reading& reading = {});

/// Reads an open file descriptor from its position to its end, and leaves it open. The text of a
/// large regular file is never held whole. A failure to read is an Error::Kind::io.
SUMFORGE_API ValueList read_values_from(int descriptor, const Reading& reading = {});

/// Reads one amount in any spelling that a file may have. `decimal` settles one like "1,234", which
/// is otherwise an error.
SUMFORGE_API Decimal read_amount(std::string_view text, std::optional<char> decimal = {});

/// Reads a tolerance such as "2%", "5ppm", "0..3%" or "-5..0". It returns nothing for a text with
/// no unit and no range, which is one for read_amount().
SUMFORGE_API std::optional<Deviations> read_deviations(std::string_view text,
                                                       std::optional<char> decimal = {});

}  // namespace sumforge
