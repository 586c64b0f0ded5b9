// From a ledger's rows to values: the decimal mark, total rows and bad cells.
#include <sumforge/query.hpp>
#include <sumforge/reading.hpp>

#include "engine/reading/amount.hpp"
#include "engine/reading/table.hpp"
#include "engine/reading/text.hpp"
#include "engine/reading/totals.hpp"
#include "engine/runtime/decimals.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge {
namespace {

using namespace engine;

void check_mark(std::optional<char> mark) {
  if (mark && mark != '.' && mark != ',') reject("the decimal mark is '.' or ','");
}

// The mark that most cells insist on. The others will be reported.
std::optional<char> decimal_mark(const Ledger& ledger) {
  std::size_t points = 0;
  std::size_t commas = 0;
  const Record* doubtful = nullptr;
  for (const Record& row : ledger.rows) {
    const Amount& amount = row.amount(ledger.column);
    if (amount && !amount.with_point) ++commas;
    if (amount &&
        (!amount.with_comma || (amount.ambiguous() && amount.suggests_point &&
                                row.cell(ledger.column).find(',') != std::string_view::npos)))
      ++points;
    if (amount.ambiguous() && doubtful == nullptr) doubtful = &row;
  }
  if (points + commas > 0) return commas > points ? ',' : '.';
  if (doubtful == nullptr) return std::nullopt;
  const Amount& amount = doubtful->amount(ledger.column);
  reject("{}: {} is {} with --decimal . and {} with --decimal , and no other cell tells which",
         ledger.place(*doubtful), in_quotes(doubtful->cell(ledger.column)), *amount.with_point,
         *amount.with_comma);
}

std::optional<Decimal> value_of(const Ledger& ledger, const Record& row, char mark) {
  const std::optional<std::string>& plain = row.amount(ledger.column).with(mark);
  try {
    return plain ? std::optional(Decimal::parse(*plain)) : std::nullopt;
  } catch (const Error& error) {
    reject("{}: {}", ledger.place(row), error.what());
  }
}

[[noreturn]] void report_bad_cell(const Ledger& ledger, const Record& row, char mark,
                                  const Reading& reading) {
  const std::string_view cell = row.cell(ledger.column);
  if (cell.empty())
    reject("{}: the cell is empty; put 0 in it or remove the row", ledger.place(row));
  if (!row.amount(ledger.column))
    reject("{}: {} is not a number", ledger.place(row), in_quotes(cell));
  reject("{}: {} does not fit the decimal mark '{}'; correct it{}", ledger.place(row),
         in_quotes(cell), mark, reading.decimal ? "" : " or give --decimal");
}

std::uint64_t repeats_in(const Ledger& ledger, const Record& row, std::size_t column,
                         std::optional<char> mark) {
  const std::string_view cell = row.cell(column);
  const std::string place = ledger.place(row, column);
  if (cell.empty()) reject("{}: the cell is empty; put the number of uses in it", place);
  if (folded(cell) == "any") return any_number;
  try {
    const mpz_class finest = scaled(read_amount(cell, mark));
    const kernels::Sums uses = units_around(finest, 0);
    if (finest < 0 || finest % scaled(1) != 0)
      reject("{} is neither a whole number of 0 or more nor 'any'", in_quotes(cell));
    return static_cast<std::uint64_t>(std::min<kernels::Sum>(uses.lo, any_number - 1));
  } catch (const Error& error) {
    reject("{}: {}", place, error.what());
  }
}

}  // namespace

ValueList read_values(std::string_view bytes, const Reading& reading) {
  check_mark(reading.decimal);
  if (bytes.size() > max_input_bytes)
    reject("it is larger than the limit of {}", size_text(max_input_bytes));
  const Ledger ledger(table_in(bytes, reading), reading);

  ValueList list{.decimal = reading.decimal ? reading.decimal : decimal_mark(ledger),
                 .notices = ledger.notices};
  const char mark = list.decimal.value_or('.');
  TotalRows totals(ledger);
  for (const Record& row : ledger.rows) {
    const std::optional<Decimal> value = value_of(ledger, row, mark);
    const TotalRows::Kind kind = totals.classify(row, value);
    if (kind == TotalRows::Kind::total) {
      list.notices.push_back(fmt::format("line {} is a total row and was left out", row.line));
      continue;
    }
    if (!value) report_bad_cell(ledger, row, mark, reading);
    if (kind == TotalRows::Kind::doubtful_item) {
      list.notices.push_back(fmt::format("line {} was kept, though it may be a total", row.line));
    }
    list.values.push_back(*value);
    if (ledger.repeat_column)
      list.repeats.push_back(repeats_in(ledger, row, *ledger.repeat_column, list.decimal));
    list.ids.push_back(ledger.id_column ? std::string(row.cell(*ledger.id_column))
                                        : std::to_string(row.line));
  }
  if (list.values.empty()) reject("there are no numbers in it");
  if (list.values.size() > max_positions)
    reject("it has more than the limit of {} values", max_positions);
  return list;
}

Decimal read_amount(std::string_view text, std::optional<char> decimal) {
  check_mark(decimal);
  const Amount amount = amount_in(text);
  if (!amount) reject("{} is not a number", in_quotes(text));
  if (!amount.ambiguous())
    return Decimal::parse(amount.with_point ? *amount.with_point : *amount.with_comma);
  if (!decimal && !amount.suggests_point) {
    reject("{} is {} with --decimal . and {} with --decimal ,", in_quotes(text), *amount.with_point,
           *amount.with_comma);
  }
  return Decimal::parse(*amount.with(decimal.value_or('.')));
}

}  // namespace sumforge
