#include "engine/reading/ledger/ledger.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>

#include "engine/reading/cells/amount.hpp"
#include "engine/reading/cells/header.hpp"
#include "engine/reading/ledger/condition_syntax.hpp"
#include "engine/reading/ledger/group_columns.hpp"
#include "engine/reading/text/text.hpp"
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

Ledger::Ledger(Table table, const Reading& reading, ReadingBudget& budget)
    : rows(std::move(table.rows)),
      is_split_into_words(table.is_split_into_words),
      notices(std::move(table.notices)),
      memory_(budget) {
  take_header(reading);
  survey_rows();
  if (shape.rows == 0) reject("there are no numbers in it");
  if (first_row.kinds.empty()) check_widths();
  const auto if_named = [&](const std::string& name, std::string_view option) {
    return name.empty() ? std::nullopt : std::optional(column_called(name, option));
  };
  minus_column = if_named(reading.minus_column, "--minus-column");
  id_column = if_named(reading.id_column, "--id-column");
  repeat_column = if_named(reading.repeat_column, "--repeat-column");
  same_column = if_named(reading.same_column, "--same");
  date_column = if_named(reading.date_column, "--date-column");
  score_column = if_named(reading.score_column, "the score");
  each_columns = GroupColumns(reading.each, *this).columns();
  for (const std::string& text : reading.also)
    also_columns.push_back(column_called(split_further_sum(text).column, "--also"));
  column = reading.column.empty() ? sole_numeric_column(reading)
                                  : column_called(reading.column, "--column");
  if (column == minus_column) reject("--minus-column names the column of amounts");
  if (column == repeat_column) reject("--repeat-column names the column of amounts");
  if (first_row.kinds.empty() && column + 1 != repeat_column && column + 1 != minus_column &&
      column + 1 != score_column && std::ranges::count(each_columns, column + 1) == 0 &&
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
  const auto ends_with_decimals = [&] {
    std::string last;
    for (const Record& row : rows) last = row.cell(column);
    return is_amount_with_decimals(last);
  };
  if (header.cells.empty() && is_year(first_row.cell(column)) && ends_with_decimals()) {
    notices.push_back(
        fmt::format("line {} was taken as an amount{}", first_row.line,
                    reading.column.empty() ? "; if it is the header, name it with --column" : ""));
  }
  if (std::ranges::all_of(rows,
                          [&](const Record& row) { return row.cell(column).starts_with("- "); })) {
    notices.emplace_back("the dash before each amount was taken as a minus sign");
  }
  if (reading.column.empty() && may_be_two_columns()) {
    notices.push_back(
        fmt::format("{} on line {}, like each row, was read as one amount; if it is an id and an "
                    "amount, give --column 2",
                    in_quotes(first_row.cell(0)), first_row.line));
  }
  lines_with_stray_quotes_.tell(notices, "has a quote that takes in the lines after it",
                                "have a quote that takes in the lines after them");
}

void Ledger::take_header(const Reading& reading) {
  TableShape whole;
  for (const Record& row : rows) whole.add(row);
  const std::optional<std::size_t> found =
      find_header(rows, whole, reading.column, memory_.budget());
  const bool has_columns = whole.filled.commonest() > 1;
  std::size_t titles = 0;
  LineList doubtful_titles;
  for (const Record& row : rows) {
    if (titles == found) {
      memory_.add(row.bytes(), "the header");
      header = row;
      break;
    }
    if (!found && (!has_columns || row.cells.size() > 1 || is_datum(row.cells[0]))) break;
    if (!found || row.any(is_datum)) doubtful_titles.add(row.line);
    ++titles;
  }
  doubtful_titles.tell(notices, "was taken as a title and left out",
                       "were taken as titles and left out");
  rows = rows.edited(
      [titles, names = header.cells, may_be_units = found.has_value()](const Record& row) mutable {
        if (titles > 0) {
          --titles;
          return false;
        }
        if (row.cells == names) return false;  // a printed table has its header again on each page
        return !std::exchange(may_be_units, false) || row.any(is_datum) || !row.any(is_unit);
      });
}

void Ledger::survey_rows() {
  for (const Record& row : rows) {
    if (shape.rows == 0) {
      memory_.add(row.bytes(), "the first rows");
      first_row = row;
    }
    shape.add(row);
    if (row.any(swallows_rows)) lines_with_stray_quotes_.add(row.line);
  }
}

// An amount with a delimiter in it and no quotes around it spills into the next column. A header of
// one cell above regular rows is more likely a title.
void Ledger::check_widths() const {
  const std::size_t fields = header.cells.size() > 1 ? header.fields : shape.fields.commonest();
  if (shape.width <= std::max(fields, header.fields)) return;
  for (const Record& row : rows) {
    if (row.cells.size() <= std::max(fields, header.fields)) continue;
    reject("line {} has {} cells where {} are expected; is a number or a text missing its quotes?",
           row.line, row.cells.size(), fields);
  }
}

// A spilled amount makes no row too wide where the row has room to spare, as "A,1,234.50" has under
// "Item,Amount,Note". It shows by being the only kind of number in the next column.
void Ledger::check_spills() const {
  if (column + 1 >= shape.width) return;
  std::size_t spills = 0;
  std::string first_spill;
  for (const Record& row : rows) {
    if (!row.amount(column + 1)) continue;
    const std::string both = fmt::format("{},{}", row.cell(column), row.cell(column + 1));
    if (row.cell(column).empty() || !amount_in(both).with_point || !is_amount_with_decimals(both))
      return;
    if (spills++ == 0) first_spill = place(row, column) + ": " + in_quotes(row.cell(column));
  }
  if (spills > 0 && 2 * spills <= shape.rows)
    reject("{} and the next cell look like one number that is missing its quotes", first_spill);
}

// Returns whether every amount could be an id and an amount, as "1 250.00" under "No Amount" could,
// or "7,125.50" with no header.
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
    return std::ranges::all_of(rows, splits);
  };
  if (width() != 1 || !first_row.amount(0)) return false;
  if (header.cells.empty()) return all_split_at(' ') || all_split_at(',');
  return header.cell(0).find(' ') != std::string_view::npos && all_split_at(' ');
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
           i != date_column && i != score_column && std::ranges::count(also_columns, i) == 0 &&
           std::ranges::count(each_columns, i) == 0;
  };
  const std::size_t stride = shape.rows / most_sampled_rows + 1;
  std::size_t index = 0;
  for (const Record& row : rows) {
    if (index++ % stride != 0) continue;
    for (std::size_t i = 0; i < std::min(row.cells.size(), amounts.size()); ++i) {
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
  if (score_column) return *score_column;
  const auto most = std::max_element(amounts.begin(), amounts.end());
  if (*most == 0 && amounts.size() > 1)
    reject("no column holds numbers{}",
           also_columns.empty() ? "" : " but those of --also; choose the amounts with --column");
  return static_cast<std::size_t>(most - amounts.begin());
}

}  // namespace sumforge::engine
