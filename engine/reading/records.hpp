// Text as rows of cells: CSV with any delimiter, pasted columns, or a cell a line.
#pragma once

#include <algorithm>
#include <forward_list>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/reading/amount.hpp"

namespace sumforge::engine {

struct Record {
  /// Where it starts, from 1.
  std::size_t line = 0;
  /// Trimmed, and without the empty ones at the end.
  std::vector<std::string> cells;
  /// With them.
  std::size_t fields = 0;
  /// In columns aligned by spaces, the characters [first, last) of the line that each cell takes.
  struct Extent {
    std::size_t first;
    std::size_t last;
  };
  std::vector<Extent> extents = {};
  /// What amount() has found, by column. All cells' would take many times the memory of the file.
  mutable std::forward_list<std::pair<std::size_t, Amount>> amounts = {};

  std::string_view cell(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
  /// It is parsed when it is first asked for, after which the cells must not change.
  const Amount& amount(std::size_t column) const;
  std::size_t filled() const;
  template <class Test>
  bool any(Test test) const {
    return std::any_of(cells.begin(), cells.end(), test);
  }
};

/// Besides a character, a delimiter can be one of these.
namespace delimiter {
inline constexpr char none = '\0';
/// Two spaces or more.
inline constexpr char gap = ' ';
/// The space between a label and an amount, or those between amounts.
inline constexpr char word = '\1';
}  // namespace delimiter

/// The first `most` rows that are neither empty nor a mere rule. Lines count from `first_line`. A
/// quote that is never closed is an error if `strict`.
std::vector<Record> split_records(std::string_view text, char delimiter, std::size_t first_line,
                                  std::size_t most, bool strict);

/// The commonest of `measure` among the records, the larger on a tie.
template <class Measure>
std::size_t commonest(std::span<const Record> records, Measure measure) {
  std::map<std::size_t, std::size_t> counts;
  for (const Record& record : records) ++counts[std::invoke(measure, record)];
  std::pair<std::size_t, std::size_t> best;
  for (const auto& [value, count] : counts) best = std::max(best, {count, value});
  return best.second;
}

}  // namespace sumforge::engine
