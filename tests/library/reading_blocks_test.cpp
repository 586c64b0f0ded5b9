// Files that are larger than the blocks in which they are read, and than the memory budget.
#include <sumforge/sumforge.h>

#include <memory>

#include "catch.hpp"
#include "oracle.hpp"

namespace sumforge::testing {
namespace {

constexpr std::size_t reading_block_bytes = 1 << 16;

// The ids of all the rows take 20 MB, while one row takes little.
std::string file_with_long_ids() {
  std::string file = "id,amount\n";
  for (int i = 0; i < 200; ++i) file += std::string(100'000, '*') + ',' + std::to_string(i) + '\n';
  return file;
}

}  // namespace

TEST_CASE("a block may end anywhere in a line end, a character or a quoted cell") {
  struct Sample {
    std::string line_end;
    std::string cell;
    std::string id;
    std::string encoding = {};
  };
  for (const auto& [line_end, cell, id, encoding] : std::vector<Sample>{
           {"\r\n", "𠮷é", "𠮷é"},
           {"\r\r\n", "\"a\"\"\r\nb\"", "a\"\nb"},
           {"\u2028", "a", "a"},
           {"\n", "Andr\xe9", "André"},
           {"\n", "\x8b\xe0\x8a\x7a", "金額", "CP932"},
       }) {
    for (std::size_t before_end = 0; before_end < 24; ++before_end) {
      CAPTURE(cell, before_end);
      std::string file = "id;amount" + line_end;
      file.append(reading_block_bytes - before_end - file.size() - 2, '*');
      for (const std::string& part : {std::string(";1"), cell + ";2", std::string("z;4")})
        file.append(part).append(line_end);
      const ValueList list = read_values(file, {.id_column = "id", .encoding = encoding});
      CHECK(list.values == std::vector<Decimal>{1, 2, 4});
      CHECK(list.ids.at(1) == id);
      CHECK(read_values(file, {.encoding = encoding}).ids.at(2) == (id == "a\"\nb" ? "5" : "4"));
    }
  }
}

TEST_CASE("a typed list may be longer than a block") {
  std::string file = "[";
  for (int i = 0; i < 20'000; ++i) file += std::to_string(i) + (i % 10 == 9 ? ",\n" : ", ");
  const ValueList list = read_values(file + "7]\n", {.memory = 1});
  REQUIRE(list.values.size() == 20'001);
  CHECK(list.values[19'999] == 19'999);
  CHECK(list.ids.back() == "2001");
}

TEST_CASE("only what is kept counts against the budget") {
  const std::string file = file_with_long_ids();
  Reading reading{.id_column = "id", .memory = 1};
  CHECK(failure_of([&] { read_values(file, reading); }) == Error::Kind::memory);
  reading.where = {"amount=..9"};
  CHECK(read_values(file, reading).values.size() == 10);
  CHECK(read_values(file, {.id_column = "id", .memory = 64 << 20}).values.size() == 200);
}

TEST_CASE("the budget of a C query applies to reading") {
  const std::string file = "id,amount\n" + std::string(10 << 20, '*') + ",1\n";
  const std::unique_ptr<sumforge_query, void (*)(sumforge_query*)> query(sumforge_query_new(),
                                                                         sumforge_query_free);
  REQUIRE(sumforge_set_memory(query.get(), 1 << 20) == SUMFORGE_OK);
  CHECK(sumforge_read_values(query.get(), file.data(), file.size(), "amount", 0) ==
        SUMFORGE_MEMORY);
}

}  // namespace sumforge::testing
