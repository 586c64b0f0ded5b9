// Columns aligned for a person to read.
#pragma once

#include <string>
#include <vector>

namespace sumforge::engine {

struct TextColumn {
  std::string heading;
  bool is_right_aligned = false;
  std::vector<std::string> cells = {};
};

/// A column whose cells are all empty is left out. Nothing in it is anything a terminal would act
/// on.
std::string text_table(const std::vector<TextColumn>& columns);

}  // namespace sumforge::engine
