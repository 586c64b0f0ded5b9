// From a ledger's rows to values: the decimal mark, total rows and bad cells.
#include <sumforge/query.hpp>
#include <sumforge/reading.hpp>

#include <algorithm>

#include "engine/errors.hpp"
#include "engine/reading/amount.hpp"
#include "engine/reading/dialect.hpp"
#include "engine/reading/ledger.hpp"
#include "engine/reading/text.hpp"
#include "kernels/big.hpp"

namespace sumforge {
namespace {

using namespace engine;

constexpr std::string_view total_labels =
    " total totals grandtotal subtotal sum summe gesamt gesamtsumme gesamtbetrag zwischensumme"
    " totale totaal totalt totaux soustotal somme suma summa razem итого 合計 合计 ";

void check_mark(std::optional<char> mark) {
  if (mark && mark != '.' && mark != ',') reject("the decimal mark is '.' or ','");
}

std::vector<Record> records_of(std::string_view bytes, const Reading& reading) {
  constexpr std::size_t most = 2 * std::size_t{max_positions};
  const std::string decoded = decode(bytes);
  std::string_view text = decoded;
  std::string_view first = text.substr(0, text.find('\n'));
  if (first.starts_with('"')) first.remove_prefix(1);
  const bool declared = first.size() > 4 && folded(first.substr(0, 4)) == "sep=";
  if (declared) text.remove_prefix(text.find('\n') + 1);
  const char delimiter =
      declared ? first[4]
               : detect_delimiter(text, !reading.id_column.empty() || reading.column == "2");
  std::vector<Record> records = split_records(text, delimiter, declared ? 2 : 1, most, true);
  if (records.size() == most) reject("it has more than the limit of {} values", max_positions);

  // Numbers typed along a line, or wrapped over several, are a list and not a table.
  const auto all_amounts = [](const Record& row) {
    return std::all_of(row.cells.begin(), row.cells.end(), is_amount);
  };
  const auto as_first = [&](const Record& row) { return row.fields == records[0].fields; };
  const bool flows =
      records.size() == 1 ||
      (delimiter == delimiter::word && !std::all_of(records.begin(), records.end(), as_first));
  if (!flows || !reading.column.empty() || !reading.id_column.empty() ||
      !std::all_of(records.begin(), records.end(), all_amounts))
    return records;
  std::vector<Record> flat;
  for (const Record& row : records) {
    for (const std::string& cell : row.cells) flat.push_back({row.line, {cell}, 1});
  }
  return flat;
}

// The mark that most cells insist on. The others will be reported.
std::optional<char> decimal_mark(const Ledger& ledger) {
  std::size_t points = 0;
  std::size_t commas = 0;
  const Record* doubtful = nullptr;
  for (const Record& row : ledger.rows) {
    const Amount amount = amount_in(row.cell(ledger.column));
    if (amount && !amount.with_point) ++commas;
    if (amount &&
        (!amount.with_comma || (amount.ambiguous() && amount.suggests_point &&
                                row.cell(ledger.column).find(',') != std::string_view::npos)))
      ++points;
    if (amount.ambiguous() && doubtful == nullptr) doubtful = &row;
  }
  if (points + commas > 0) return commas > points ? ',' : '.';
  if (doubtful == nullptr) return std::nullopt;
  const Amount amount = amount_in(doubtful->cell(ledger.column));
  reject("{}: {} is {} with --decimal . and {} with --decimal , and no other cell tells which",
         ledger.place(*doubtful), in_quotes(doubtful->cell(ledger.column)), *amount.with_point,
         *amount.with_comma);
}

// Tells total rows by their labels. One that only begins like a total's, as a company's name may,
// must also have the sum of the rows above, or end the table with fewer cells than they have.
class TotalRows {
 public:
  explicit TotalRows(const Ledger& ledger)
      : ledger_(ledger), usual_cells_(commonest(ledger.rows, &Record::filled)) {}

  bool is_total(const Record& row, const std::optional<Decimal>& value) {
    const bool adds_up = value && rows_ > 0 && (fine(*value) == section_ || fine(*value) == all_);
    const bool sparse = row.filled() < usual_cells_;
    const bool last = &row == &ledger_.rows.back();
    const bool total = std::any_of(row.cells.begin(), row.cells.end(), [&](std::string_view cell) {
      const std::string_view label = trim(cell.substr(0, cell.find_first_of("0123456789($")));
      if (among(total_labels, folded(label)) && (label == cell || row.filled() == 1)) {
        return adds_up || sparse || last || row.filled() <= 2;
      }
      const bool begins = among(total_labels, folded(cell.substr(0, cell.find(' '))));
      const bool ends = among(total_labels, folded(cell.substr(cell.rfind(' ') + 1)));
      return (begins || ends) && ((adds_up && rows_ > 1) || (sparse && last));
    });
    if (total) section_ = 0;
    return total;
  }

  void add(const Decimal& value) {
    section_ += fine(value);
    all_ += fine(value);
    ++rows_;
  }

 private:
  static mpz_class fine(const Decimal& value) {
    return kernels::to_big(value.units()) * kernels::power_of_ten(38 - value.decimals());
  }

  const Ledger& ledger_;
  std::size_t usual_cells_;
  mpz_class section_;
  mpz_class all_;
  std::size_t rows_ = 0;
};

std::optional<Decimal> value_of(const Ledger& ledger, const Record& row, char mark) {
  const std::optional<std::string> plain = amount_in(row.cell(ledger.column)).with(mark);
  try {
    return plain ? std::optional(Decimal::parse(*plain)) : std::nullopt;
  } catch (const Error& error) {
    reject("{}: {}", ledger.place(row), error.what());
  }
}

[[noreturn]] void report_bad_cell(const Ledger& ledger, const Record& row, char mark) {
  const std::string_view cell = row.cell(ledger.column);
  if (cell.empty())
    reject("{}: the cell is empty; put 0 in it or remove the row", ledger.place(row));
  if (!is_amount(cell)) reject("{}: {} is not a number", ledger.place(row), in_quotes(cell));
  reject("{}: {} does not fit the decimal mark '{}'; correct it or give --decimal",
         ledger.place(row), in_quotes(cell), mark);
}

}  // namespace

ValueList read_values(std::string_view bytes, const Reading& reading) {
  check_mark(reading.decimal);
  if (bytes.size() > max_input_bytes)
    reject("it is larger than the limit of {}", size_text(max_input_bytes));
  const Ledger ledger(records_of(bytes, reading), reading);

  ValueList list{.decimal = reading.decimal ? reading.decimal : decimal_mark(ledger)};
  for (const Record& title : ledger.titles) {
    if (is_amount(title.cell(ledger.column)))
      list.notices.push_back(
          fmt::format("line {} is above the header and was left out", title.line));
  }
  const char mark = list.decimal.value_or('.');
  TotalRows totals(ledger);
  for (const Record& row : ledger.rows) {
    const std::optional<Decimal> value = value_of(ledger, row, mark);
    if (totals.is_total(row, value)) {
      list.notices.push_back(fmt::format("line {} is a total row and was left out", row.line));
      continue;
    }
    if (!value) report_bad_cell(ledger, row, mark);
    totals.add(*value);
    list.values.push_back(*value);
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
