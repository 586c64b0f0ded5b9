#include "engine/reading/text/other_formats.hpp"

#include "engine/reading/text/text.hpp"
#include "engine/reading/text/unicode.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

// Returns the name of the format of a bank's statement, or an empty text. `start` is in lower case.
std::string_view statement_format(std::string_view start) {
  const auto has = [&](std::string_view text) {
    return start.find(text) != std::string_view::npos;
  };
  const auto has_line = [&](const std::string& text) {
    return start.starts_with(text) || has('\n' + text) || has('\r' + text);
  };
  if (start.starts_with("ofxheader") || (start.starts_with('<') && (has("<ofx>") || has("<?ofx"))))
    return "OFX";
  if (start.starts_with("!type:") || start.starts_with("!option:") ||
      (start.starts_with("!account") && has_line("^")))
    return "QIF";
  if (start.starts_with("{1:f") || (has_line(":20:") && (has_line(":25:") || has_line(":61:"))))
    return "MT940";
  if (start.starts_with('<') && has("xsd:camt.")) return "CAMT (XML)";
  return {};
}

}  // namespace

void refuse_other_formats(std::string_view start) {
  if (start.starts_with("%PDF") || start.starts_with("{\\rtf"))
    reject("this is a document; save its table as CSV");
  if (start.starts_with("\x1f\x8b")) reject("this file is compressed; unpack it first");
  constexpr std::size_t telling_bytes = 2000;
  const std::string text = in_lower_case(trim(start.substr(0, telling_bytes)));
  if (const std::string_view format = statement_format(text); !format.empty())
    reject("this is a bank statement in the {} format, not a table; export it as CSV", format);
  if (text.starts_with("<?xml"))
    reject("this is XML, not plain text or a packed workbook; save it as .xlsx, .ods or CSV");
  if (text.starts_with("<!doctype html") || text.starts_with("<html") || text.starts_with("<table"))
    reject("this is HTML, not plain text or a packed workbook; save it as .xlsx, .ods or CSV");
}

}  // namespace sumforge::engine
