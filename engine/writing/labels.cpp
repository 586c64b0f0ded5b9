#include "engine/writing/labels.hpp"

#include <algorithm>

#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

bool is_control(char c) { return static_cast<unsigned char>(c) < ' '; }

}  // namespace

std::vector<std::string> labels_of(const CheckedQuery& checked, const Layout& layout, Show show) {
  if (!layout.ids.empty() && layout.ids.size() != checked.positions()) {
    reject("there are {} ids for {} positions", layout.ids.size(), checked.positions());
  }
  if (show == Show::ids && !layout.ids.empty()) return layout.ids;
  std::vector<std::string> labels;
  for (const Sum value : checked.values) {
    labels.push_back(show == Show::values ? checked.decimal(value).to_string()
                                          : std::to_string(labels.size() + 1));
  }
  return labels;
}

std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += is_control(c) ? fmt::format("\\u{:04x}", static_cast<int>(c)) : std::string(1, c);
  }
  return quoted + '"';
}

std::string csv_cell(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  const bool formula = first != std::string_view::npos && text.find_first_of("=+-@\t\r") == first;
  std::string cell = formula ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  const bool plain = text.find_first_of(",;\"\t\r\n") == std::string_view::npos;
  return plain ? cell : '"' + cell + '"';
}

std::string text_word(std::string_view text) {
  const auto breaks = [](char c) { return c == ' ' || c == '"' || is_control(c); };
  const bool plain = !text.empty() && std::none_of(text.begin(), text.end(), breaks);
  return plain ? std::string(text) : json_string(text);
}

}  // namespace sumforge::engine
