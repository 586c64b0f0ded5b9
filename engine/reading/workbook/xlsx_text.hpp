// The text of an .xlsx workbook's cells, which is either in the cell or in a table of shared
// strings.
#pragma once

#include <utility>

#include "engine/reading/text/byte_source.hpp"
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
  explicit SharedStrings(ReadingBudget& budget) : text_(budget), ends_(budget) {}

  void end(std::string_view name) override;

  /// Throws if the strings did not fit the budget. It must be called before one is looked up.
  void require_held() const;
  std::string operator[](std::size_t index) const;

 private:
  /// The strings stand end to end in `text_`, and `ends_` has the offset at which each one ends.
  using Offset = std::uint32_t;
  ByteStore text_;
  ByteStore ends_;
};

}  // namespace sumforge::engine
