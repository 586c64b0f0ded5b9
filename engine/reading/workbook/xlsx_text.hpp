// The text of an .xlsx workbook's cells, which is either in the cell or in a table of shared
// strings.
#pragma once

#include <utility>
#include <vector>

#include "engine/reading/workbook/archive.hpp"

namespace sumforge::engine {

/// Decodes the escapes, such as _x000D_, that stand for characters that XML cannot hold.
std::string unescaped(std::string text);

struct StoredText {
  /// The content of <v>, if there is such an element.
  std::optional<std::string> value;
  /// The content of all the <t> elements.
  std::string string;
};

/// Gathers what is in <t> and <v>, but not the pronunciation that Japanese text has in <rPh>.
class CellTextHandler : public XmlHandler {
 public:
  void start(std::string_view name, XmlAttributes attributes) override;
  void end(std::string_view name) override;
  void text(std::string_view piece) override;

 protected:
  StoredText take_text() { return std::exchange(stored_, {}); }

 private:
  StoredText stored_;
  enum class Within { other, value, string } within_ = Within::other;
  bool in_pronunciation_ = false;
};

class SharedStrings final : public CellTextHandler {
 public:
  void end(std::string_view name) override;

  std::string operator[](std::size_t index) const;

 private:
  std::vector<std::string> strings_;
};

}  // namespace sumforge::engine
