#include "engine/reading/ledger.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>

#include "engine/reading/amount.hpp"
#include "engine/reading/condition_syntax.hpp"
#include "engine/reading/header.hpp"
#include "engine/reading/text.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

// A message lists no more columns than this.
constexpr std::size_t most_names = 30;

// Beyond so many rows, a sample tells which columns hold numbers.
constexpr std::size_t most_sampled_rows = 1 << 17;

bool is_unit(std::string_view cell) {
  const bool bracketed = cell.size() > 2 && cell.starts_with('(');
  return is_currency(bracketed ? cell.substr(1, cell.size() - 2) : cell);
}

// A stray quote makes one cell of all the lines up to the next.
bool swallows_rows(std::string_view cell) {
  const std::size_t end = cell.rfind('\n');
  return end != std::string_view::npos && end > 0 && is_digit(cell[end - 1]) &&
         cell.find_first_of(",;\t") < end;
}

}  // namespace

Ledger::Ledger(Table table, const Reading& reading)
    : rows(std::move(table.rows)),
      is_split_into_words(table.is_split_into_words),
      notices(std::move(table.notices)) {
  take_header(reading);
  if (rows.empty()) reject("there are no numbers in it");
  if (rows[0].kinds.empty()) check_widths();
  const auto if_named = [&](const std::string& name, std::string_view option) {
    return name.empty() ? std::nullopt : std::optional(column_called(name, option));
  };
  minus_column = if_named(reading.minus_column, "--minus-column");
  id_column = if_named(reading.id_column, "--id-column");
  repeat_column = if_named(reading.repeat_column, "--repeat-column");
  same_column = if_named(reading.same_column, "--same");
  date_column = if_named(reading.date_column, "--date-column");
  for (const std::string& text : reading.also)
    also_columns.push_back(column_called(split_further_sum(text).column, "--also"));
  column = reading.column.empty() ? sole_numeric_column(reading)
                                  : column_called(reading.column, "--column");
  if (column == minus_column) reject("--minus-column names the column of amounts");
  if (column == repeat_column) reject("--repeat-column names the column of amounts");
  if (rows[0].kinds.empty() && column + 1 != repeat_column && column + 1 != minus_column &&
      std::ranges::count(also_columns, column + 1) == 0)
    check_spills();
  tell_of_doubts(reading);
}

void Ledger::tell_of_doubts(const Reading& reading) {
  if (reading.column.empty() && !header.cell(column).empty() &&
      !names_amounts(header.cell(column))) {
    notices.push_back(
        fmt::format("the amounts are those under {} on line {}", name_of(column), header.line));
  }
  if (header.cells.empty() && is_year(rows[0].cell(column)) &&
      is_amount_with_decimals(rows.back().cell(column))) {
    notices.push_back(
        fmt::format("line {} was taken as an amount{}", rows[0].line,
                    reading.column.empty() ? "; if it is the header, name it with --column" : ""));
  }
  if (std::all_of(rows.begin(), rows.end(),
                  [&](const Record& row) { return row.cell(column).starts_with("- "); })) {
    notices.emplace_back("the dash before each amount was taken as a minus sign");
  }
  if (reading.column.empty() && may_be_two_columns()) {
    notices.push_back(
        fmt::format("{} on line {}, like each row, was read as one amount; if it is an id and an "
                    "amount, give --column 2",
                    in_quotes(rows[0].cell(0)), rows[0].line));
  }
  for (const Record& row : rows) {
    if (row.any(swallows_rows))
      notices.push_back(
          fmt::format("line {} has a quote that takes in the lines after it", row.line));
  }
}

void Ledger::take_header(const Reading& reading) {
  const std::optional<std::size_t> found = find_header(rows, reading.column);
  auto first = rows.begin() + static_cast<std::ptrdiff_t>(found.value_or(0));
  if (!found && commonest(rows, &Record::filled) > 1) {
    first = std::find_if(rows.begin(), rows.end(), [](const Record& row) {
      return row.cells.size() > 1 || is_datum(row.cells[0]);
    });
  }
  for (auto title = rows.begin(); title != first; ++title) {
    if (!found || title->any(is_datum))
      notices.push_back(fmt::format("line {} was taken as a title and left out", title->line));
  }
  rows.erase(rows.begin(), first);
  if (!found) return;
  header = rows[0];
  // A printed table has its header again on each page.
  std::erase_if(rows, [&](const Record& row) { return row.cells == header.cells; });
  if (!rows.empty() && !rows[0].any(is_datum) && rows[0].any(is_unit)) rows.erase(rows.begin());
}

// An amount with a delimiter in it and no quotes around it spills into the next column. A header of
// one cell above regular rows is more likely a title.
void Ledger::check_widths() const {
  const std::size_t fields =
      header.cells.size() > 1 ? header.fields : commonest(rows, &Record::fields);
  for (const Record& row : rows) {
    if (row.cells.size() <= std::max(fields, header.fields)) continue;
    reject("line {} has {} cells where {} are expected; is a number or a text missing its quotes?",
           row.line, row.cells.size(), fields);
  }
}

// The same where the row then has room to spare: "A,1,234.50" under "Item,Amount,Note".
void Ledger::check_spills() const {
  const auto spills = [&](const Record& row) {
    if (row.cell(column).empty() || !row.amount(column + 1)) return false;
    const std::string both = fmt::format("{},{}", row.cell(column), row.cell(column + 1));
    return amount_in(both).with_point && is_amount_with_decimals(both);
  };
  const auto beside = std::count_if(rows.begin(), rows.end(), [&](const Record& row) {
    return static_cast<bool>(row.amount(column + 1));
  });
  const auto found = std::find_if(rows.begin(), rows.end(), spills);
  if (found == rows.end() || 2 * beside > std::ssize(rows) ||
      beside > std::count_if(rows.begin(), rows.end(), spills))
    return;
  reject("{}: {} and the next cell look like one number that is missing its quotes",
         place(*found, column), in_quotes(found->cell(column)));
}

// "No Amount" over "1 250.00", or "7,125.50" with no header, where no amount says otherwise.
bool Ledger::may_be_two_columns() const {
  const auto all_split_at = [&](char mark) {
    const auto splits = [&](const Record& row) {
      const std::string_view cell = row.cell(0);
      const std::size_t at = cell.find_first_not_of("0123456789");
      // Without a point after it, a comma is more likely the decimal mark.
      return !row.amount(0) ||
             (at > 0 && at < cell.size() - 1 && cell[at] == mark && is_digit(cell[at + 1]) &&
              (mark != ',' || cell.find('.') != std::string_view::npos));
    };
    return std::all_of(rows.begin(), rows.end(), splits);
  };
  if (width() != 1 || !rows[0].amount(0)) return false;
  if (header.cells.empty()) return all_split_at(' ') || all_split_at(',');
  return header.cell(0).find(' ') != std::string_view::npos && all_split_at(' ');
}

std::size_t Ledger::width() const {
  std::size_t most = header.cells.size();
  for (const Record& row : rows) most = std::max(most, row.cells.size());
  return most;
}

std::string Ledger::name_of(std::size_t index) const {
  return header.cell(index).empty() ? std::to_string(index + 1) : in_quotes(header.cell(index));
}

std::string Ledger::condition_text(std::size_t index, std::string_view relation,
                                   std::string_view value) const {
  const std::string_view name = header.cell(index);
  const bool can_be_typed = !name.empty() && name.find_first_of("='") == std::string_view::npos;
  return in_quotes(fmt::format(
      "{}{}{}", can_be_typed ? std::string(name) : std::to_string(index + 1), relation, value));
}

std::string Ledger::names_of(std::span<const std::size_t> columns) const {
  std::string names;
  for (const std::size_t index : columns.first(std::min(columns.size(), most_names)))
    names += (names.empty() ? "" : ", ") + name_of(index);
  return names;
}

std::string Ledger::place(const Record& row, std::size_t index) const {
  const bool alone = header.cells.size() <= 1 && row.cells.size() <= 1 && index == 0;
  return fmt::format("line {}{}", row.line, alone ? "" : ", column " + name_of(index));
}

std::string_view Ledger::text_at(const Record& row, std::size_t index) const {
  if (row.kind(index) == CellKind::formula_without_result) {
    reject("{}: the formula's result was never saved; recalculate the workbook and save it again",
           place(row, index));
  }
  return row.cell(index);
}

std::size_t Ledger::column_called(const std::string& name, std::string_view option) const {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < header.cells.size(); ++i) {
    if (!header.cells[i].empty() && folded(header.cells[i]) == folded(name)) found.push_back(i);
  }
  // Among several that are alike, one that is spelled exactly so is meant.
  if (found.size() > 1 && std::ranges::count(header.cells, name) == 1)
    std::erase_if(found, [&](std::size_t i) { return header.cells[i] != name; });
  if (found.size() > 1)
    reject("{}: columns {} and {} are both {}; give its number", option, found[0] + 1, found[1] + 1,
           in_quotes(name));
  if (!found.empty()) return found[0];

  std::size_t number = 0;
  const char* const end = name.data() + name.size();
  const std::size_t columns = width();
  if (std::from_chars(name.data(), end, number).ptr == end && number >= 1 && number <= columns)
    return number - 1;
  std::vector<std::size_t> all(columns);
  std::iota(all.begin(), all.end(), 0);
  reject("{}: there is no column {}; the columns are {}", option, in_quotes(name), names_of(all));
}

// A column of amounts that cannot be read must still count, or invoice numbers might be taken in
// its place. So must one that a condition names, unless another is plainly the one of amounts.
std::size_t Ledger::sole_numeric_column(const Reading& reading) const {
  std::vector<std::size_t> amounts(width());
  std::vector<std::size_t> others(amounts.size());
  const auto is_free = [&](std::size_t i) {
    return i != minus_column && i != id_column && i != repeat_column && i != same_column &&
           i != date_column && std::ranges::count(also_columns, i) == 0;
  };
  for (std::size_t next = 0; next < rows.size(); next += rows.size() / most_sampled_rows + 1) {
    const Record& row = rows[next];
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (row.cells[i].empty() || !is_free(i)) continue;
      const Amount amount = amount_in(row.cells[i]);
      // A running balance that is marked DR or CR is no rival to the column of amounts.
      const bool is_balance =
          amount.side != DebitOrCredit::unmarked && names_a_balance(header.cell(i));
      ++((amount && !is_balance) || is_overlong_amount(row.cells[i]) ? amounts : others)[i];
    }
  }
  const auto mostly_amounts = [&](std::size_t i) {
    return amounts[i] > 0 && amounts[i] >= others[i];
  };
  const auto named = [&](std::size_t i) { return is_free(i) && names_amounts(header.cell(i)); };
  bool settled = false;
  for (std::size_t i = 0; i < amounts.size(); ++i)
    settled = settled || (mostly_amounts(i) && named(i));
  std::vector<std::size_t> numeric;
  for (std::size_t i = 0; i < amounts.size(); ++i) {
    if (mostly_amounts(i) || (!settled && named(i))) numeric.push_back(i);
  }
  for (const std::string& condition : reading.where) {
    if (!settled || numeric.size() < 2) break;
    const std::size_t tested =
        column_called(split_condition(condition, "--where").column, "--where");
    if (!named(tested)) std::erase(numeric, tested);
  }
  if (numeric.size() > 1)
    reject("several columns hold numbers: {}; choose one with --column", names_of(numeric));
  if (!numeric.empty()) return numeric[0];
  const auto most = std::max_element(amounts.begin(), amounts.end());
  if (*most == 0 && amounts.size() > 1)
    reject("no column holds numbers{}",
           also_columns.empty() ? "" : " but those of --also; choose the amounts with --column");
  return static_cast<std::size_t>(most - amounts.begin());
}

}  // namespace sumforge::engine
