#include "engine/reading/workbook/workbook.hpp"

#include "engine/reading/workbook/formats.hpp"

namespace sumforge::engine {
namespace {

// The container of Excel's files before 2007, in which it also wraps an encrypted .xlsx.
constexpr std::string_view compound_file = "\xd0\xcf\x11\xe0";

// It names its streams in UTF-16.
bool has_stream(std::string_view bytes, std::string_view name) {
  std::string wide;
  for (const char c : name) wide += {c, '\0'};
  return bytes.find(wide) != std::string_view::npos;
}

}  // namespace

bool is_workbook(const ByteSource& source) {
  std::string buffer;
  const std::string_view bytes = source.block_at(0, buffer);
  return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6") ||
         bytes.starts_with(compound_file);
}

Rows sheet_in(const ByteSource& source, const std::string& sheet, ReadingBudget& budget) {
  Reservation memory(budget);
  if (!source.is_contiguous()) memory.cover(source.size(), "the workbook's file");
  std::string buffer;
  const std::string_view bytes = source.read(0, source.size(), buffer);
  if (bytes.starts_with(compound_file)) {
    if (has_stream(bytes, "EncryptedPackage")) reject_encrypted();
    reject("this is an old .xls workbook or another Office file; save it as .xlsx, .ods or CSV");
  }
  const Archive archive(bytes, budget);
  SheetChooser sheets(sheet, budget);
  if (archive.has("content.xml")) {
    read_ods(archive, sheets);
  } else {
    read_xlsx(archive, sheets);
  }
  return std::move(sheets).chosen_rows();
}

}  // namespace sumforge::engine
