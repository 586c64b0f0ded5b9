#include "engine/writing/labels.hpp"

#include <algorithm>

#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

// Returns the bytes of the control character at the front of `text`, or zero. A terminal acts on
// U+0080 to U+009F too, whose UTF-8 is 0xc2 and then the code itself.
std::size_t control_at(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  if (byte(0) < ' ' || byte(0) == 0x7f) return 1;
  return byte(0) == 0xc2 && text.size() > 1 && byte(1) >= 0x80 && byte(1) < 0xa0 ? 2 : 0;
}

// Spells each control character as JSON does, such as \u001b, except for those in `kept`. Each
// character in `special` gets `mark` in front of it.
std::string escaped(std::string_view text, std::string_view kept, std::string_view special,
                    char mark) {
  std::string result;
  while (!text.empty()) {
    const std::size_t size = kept.find(text[0]) == std::string_view::npos ? control_at(text) : 0;
    if (special.find(text[0]) != std::string_view::npos) result += mark;
    if (size == 0) result += text[0];
    if (size > 0) result += fmt::format("\\u{:04x}", static_cast<unsigned char>(text[size - 1]));
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return result;
}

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
  return '"' + escaped(text, "", "\"\\", '\\') + '"';
}

std::string csv_cell(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  const bool formula = first != std::string_view::npos && text.find_first_of("=+-@\t\r") == first;
  const std::string cell = (formula ? "'" : "") + escaped(text, "\t\r\n", "\"", '"');
  const bool plain = text.find_first_of(",;\"\t\r\n") == std::string_view::npos;
  return plain ? cell : '"' + cell + '"';
}

std::string text_word(std::string_view text) {
  const bool plain = !text.empty() && escaped(text, "", " \"", '\\') == text;
  return plain ? std::string(text) : json_string(text);
}

}  // namespace sumforge::engine
