#include <sumforge/reading.hpp>

#include "engine/reading/cells/dates.hpp"
#include "engine/reading/ledger/values.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge {
namespace {

using namespace engine;

void check_mark(std::optional<char> mark) {
  if (mark && mark != '.' && mark != ',') reject("the decimal mark is '.' or ','");
}

ValueList read_source(const ByteSource& bytes, const Reading& reading, ReadingBudget& budget) {
  check_mark(reading.decimal);
  check_date_order(reading.date_order);
  if (bytes.size() > max_input_bytes)
    reject("it is larger than the limit of {}", size_text(max_input_bytes));
  return values_in(Ledger(table_in(bytes, reading, budget), reading, budget), reading, budget);
}

}  // namespace

ValueList read_values(std::string_view bytes, const Reading& reading) {
  ReadingBudget budget(reading.memory);
  return read_source(BorrowedBytes(bytes), reading, budget);
}

ValueList read_values_from(int descriptor, const Reading& reading) {
  ReadingBudget budget(reading.memory);
  return read_source(*bytes_of_file(descriptor, budget), reading, budget);
}

Decimal read_amount(std::string_view text, std::optional<char> decimal) {
  check_mark(decimal);
  return parse_amount(text, decimal);
}

}  // namespace sumforge
