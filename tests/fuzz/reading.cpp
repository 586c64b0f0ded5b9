// Any bytes either give a list that survives being written out and read again, or a plain refusal.
// Those that begin with <x> are packed as the parts of a workbook, since a checksum guards those.
// All others are tried as a file.
#include <zip.h>

#include <sumforge/reading.hpp>

#include <array>
#include <cstdlib>
#include <map>

namespace {

using namespace sumforge;
using Parts = std::map<std::string, std::string>;

std::string zipped(const Parts& parts) {
  zip_source_t* const memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* const archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  for (const auto& [name, text] : parts) {
    zip_source_t* const part = zip_source_buffer(archive, text.data(), text.size(), 0);
    zip_set_file_compression(archive, zip_file_add(archive, name.c_str(), part, 0), ZIP_CM_STORE,
                             0);
  }
  zip_close(archive);
  zip_stat_t whole;
  zip_source_stat(memory, &whole);
  std::string bytes(whole.size, '\0');
  zip_source_open(memory);
  zip_source_read(memory, bytes.data(), bytes.size());
  zip_source_free(memory);
  return bytes;
}

// Each reader passes over the elements that it does not know, so one text can be all three parts.
std::string xlsx_of(const std::string& xml) {
  return zipped({{"xl/workbook.xml", "<w><sheet name='a' id='1'/></w>"},
                 {"xl/_rels/workbook.xml.rels",
                  "<r><Relationship Id='1' Target='p'/><Relationship Type='styles' Target='p'/>"
                  "<Relationship Type='sharedStrings' Target='p'/></r>"},
                 {"xl/p", xml}});
}

void check(std::string_view bytes, const Reading& reading) {
  ValueList list;
  try {
    list = read_values(bytes, reading);
  } catch (const Error& error) {
    const bool is_over_budget = reading.memory > 0 && error.kind() == Error::Kind::memory;
    if (error.kind() != Error::Kind::invalid && !is_over_budget) std::abort();
    return;
  }
  std::string clean = "amount\n";
  for (const Decimal& value : list.values) clean += value.to_string() + '\n';
  if (list.ids.size() != list.values.size() ||
      read_values(clean, {.decimal = '.'}).values != list.values)
    std::abort();
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  if (bytes.starts_with("<x>")) {
    check(xlsx_of(bytes), {});
    check(zipped({{"content.xml", bytes}}), {});
    return 0;
  }
  const std::array<Reading, 7> readings{
      {{},
       {.column = "2", .decimal = ','},
       {.column = "amount", .id_column = "1"},
       {.decimal = '.', .memory = 1},
       {.where = {"2=2026-01-01..", "1!=x"}, .negate = {"3=..5"}},
       {.minus_column = "1", .same_column = "1", .date_column = "2"},
       {.where = {bytes.substr(0, bytes.find('\n'))}}}};
  for (const Reading& reading : readings) check(bytes, reading);
  return 0;
}
