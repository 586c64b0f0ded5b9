// The system's iconv, for converting to UTF-8.
#pragma once

#include <iconv.h>

#include <memory>
#include <optional>
#include <string>

namespace sumforge::engine {

class Utf8Converter {
 public:
  /// Returns nothing if iconv does not know the encoding, or cannot load its module.
  static std::optional<Utf8Converter> open(const std::string& encoding);

  /// Appends the text of `bytes` to `text`, and removes from `bytes` what it has converted. Unless
  /// they are the last, a character that is cut short stays. Returns false at a byte that does not
  /// fit the encoding.
  bool convert(std::string_view& bytes, bool is_last, std::string& text);

 private:
  explicit Utf8Converter(iconv_t opened) : state_(opened, iconv_close) {}

  std::shared_ptr<std::remove_pointer_t<iconv_t>> state_;
};

}  // namespace sumforge::engine
