#include "engine/writing/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/reading/text/text.hpp"

namespace sumforge::engine {
namespace {

// A longer cell shifts the rest of its own line, and does not widen all the others.
constexpr std::size_t widest_column = 40;

// fmt knows which characters take two places, and shows that by how much it pads.
std::size_t width_of(const std::string& text) {
  return widest_column + text.size() - fmt::formatted_size("{:{}}", text, widest_column);
}

}  // namespace

std::string text_table(const std::vector<TextColumn>& columns) {
  std::vector<std::string> lines;
  for (auto [heading, is_right_aligned, cells] : columns) {
    if (std::ranges::all_of(cells, [](const std::string& cell) { return cell.empty(); })) continue;
    cells.insert(cells.begin(), heading);
    std::size_t width = 0;
    for (std::string& cell : cells) {
      cell = without_controls(cell);
      width = std::max(width, width_of(cell));
    }
    lines.resize(cells.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::string padding(width - width_of(cells[i]), ' ');
      lines[i] += (is_right_aligned ? padding + cells[i] : cells[i] + padding) + "  ";
    }
  }
  std::string text;
  for (const std::string& line : lines)
    text.append(line, 0, line.find_last_not_of(' ') + 1).push_back('\n');
  return text;
}

}  // namespace sumforge::engine
