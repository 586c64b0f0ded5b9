// From a line of a text listing back to a mask.
#pragma once

#include <sumforge/writing.hpp>

#include <map>

#include "engine/planning/checked_query.hpp"

namespace sumforge::engine {

class LineReader {
 public:
  LineReader(const CheckedQuery& checked, Show show);

  /// Puts the line's members into `mask`, which is clear. Otherwise tells what is wrong with the
  /// line.
  std::optional<std::string> read(std::string_view line, std::span<Word> mask) const;

 private:
  /// A value stands for this position, from 0, until that has so many uses.
  struct Choice {
    std::uint32_t position;
    std::uint32_t uses;
  };

  std::optional<std::size_t> position_of(std::string_view word, MaskView taken) const;

  const CheckedQuery& checked_;
  /// If values are shown. Equal ones cannot be told apart, so they stand for the included
  /// positions first, then the free ones, and last the excluded.
  std::map<Decimal, std::vector<Choice>> choices_of_value_;
};

}  // namespace sumforge::engine
