// Numbers from the text files under /proc and /sys.
#pragma once

#include <filesystem>
#include <fstream>
#include <optional>
#include <string>

namespace sumforge::engine {

/// The number after `key` in a file of such lines.
inline std::optional<double> field_in(const std::filesystem::path& file, std::string_view key) {
  std::ifstream lines(file);
  for (std::string word; lines >> word;) {
    if (double value = 0; word == key && lines >> value) return value;
  }
  return std::nullopt;
}

}  // namespace sumforge::engine
