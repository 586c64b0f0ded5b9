#include "engine/reading/workbook/xlsx_text.hpp"

#include <cstring>

#include "engine/reading/text/unicode.hpp"
#include "engine/reading/workbook/cells.hpp"

namespace sumforge::engine {
namespace {

constexpr std::size_t escape_bytes = 7;

// Returns the UTF-16 code unit of the escape that `text` starts with, if it starts with one.
std::optional<char32_t> escape_at(std::string_view text) {
  if (text.size() < escape_bytes || !text.starts_with("_x")) return std::nullopt;
  const char* const last = &text[escape_bytes - 1];
  std::uint16_t unit = 0;
  if (*last != '_' || std::from_chars(&text[2], last, unit, 16).ptr != last) return std::nullopt;
  return unit;
}

}  // namespace

std::string unescaped(std::string text) {
  if (text.find("_x") == std::string::npos) return text;
  std::string plain;
  for (std::string_view rest = text; !rest.empty();) {
    std::optional<char32_t> code = escape_at(rest);
    if (!code) plain += rest[0];
    rest.remove_prefix(code ? escape_bytes : 1);
    if (!code || *code == '\r' || *code == 0) continue;
    if (const auto pair = from_surrogates(*code, escape_at(rest).value_or(0))) {
      code = pair;
      rest.remove_prefix(escape_bytes);
    }
    append_utf8(plain, is_character(*code) ? *code : replacement_character);
  }
  return plain;
}

void CellTextHandler::start(std::string_view name, XmlAttributes /*attributes*/) {
  if (name == "rPh") in_pronunciation_ = true;
  within_ = Within::other;
  if (name == "t" && !in_pronunciation_) within_ = Within::string;
  if (name != "v") return;
  within_ = Within::value;
  stored_.value.emplace();
}

void CellTextHandler::end(std::string_view name) {
  if (name == "rPh") in_pronunciation_ = false;
  within_ = Within::other;
}

void CellTextHandler::text(std::string_view piece) {
  if (within_ == Within::string) append_to_cell(stored_.string, piece);
  if (within_ == Within::value && stored_.value) append_to_cell(*stored_.value, piece);
}

void SharedStrings::end(std::string_view name) {
  CellTextHandler::end(name);
  if (name != "si") return;
  if (ends_.size() / sizeof(Offset) == most_cells)
    reject("it has more than the limit of {} cells", most_cells);
  text_.append(unescaped(take_text().string));
  const auto end = static_cast<Offset>(text_.size());  // the limit on unpacking keeps it in range
  ends_.append({reinterpret_cast<const char*>(&end), sizeof end});
}

void SharedStrings::require_held() const {
  for (const ByteStore* store : {&text_, &ends_}) store->require_held("the workbook's texts");
}

std::string SharedStrings::operator[](std::size_t index) const {
  if (index >= ends_.size() / sizeof(Offset)) reject_damaged("a cell's text is missing");
  std::string buffer;
  const auto end_of = [&](std::size_t i) {
    Offset end = 0;
    std::memcpy(&end, ends_.read(i * sizeof end, sizeof end, buffer).data(), sizeof end);
    return end;
  };
  const Offset first = index == 0 ? 0 : end_of(index - 1);
  const Offset last = end_of(index);
  return std::string(text_.read(first, last - first, buffer));
}

}  // namespace sumforge::engine
