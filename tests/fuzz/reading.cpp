// Any bytes either give a list that survives being written out and read again, or a plain refusal.
#include <sumforge/reading.hpp>

#include <array>
#include <cstdlib>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace sumforge;
  const std::array<Reading, 4> readings{{{},
                                         {.column = "2", .decimal = ','},
                                         {.column = "amount", .id_column = "1"},
                                         {.decimal = '.'}}};
  for (const Reading& reading : readings) {
    ValueList list;
    try {
      list = read_values({reinterpret_cast<const char*>(data), size}, reading);
    } catch (const Error& error) {
      if (error.kind() != Error::Kind::invalid) std::abort();
      continue;
    }
    std::string clean = "amount\n";
    for (const Decimal& value : list.values) clean += value.to_string() + '\n';
    if (list.ids.size() != list.values.size() ||
        read_values(clean, {.decimal = '.'}).values != list.values)
      std::abort();
  }
  return 0;
}
