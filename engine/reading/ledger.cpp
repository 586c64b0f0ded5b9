#include "engine/reading/ledger.hpp"

#include <algorithm>
#include <charconv>

#include "engine/errors.hpp"
#include "engine/reading/amount.hpp"
#include "engine/reading/text.hpp"

namespace sumforge::engine {
namespace {

using Rows = std::span<const Record>;

constexpr std::size_t most_titles = 100;
constexpr std::string_view amount_names =
    " amount amounts value values number numbers total sum price cost balance debit credit betrag"
    " summe wert montant importe importo valor valore bedrag belopp kwota ";
constexpr std::string_view placeholders =
    " n/a na nan null none nil tbd tba unknown pending void inf true false ? ";

template <class Test>
bool any_cell(const Record& row, Test test) {
  return std::any_of(row.cells.begin(), row.cells.end(), test);
}

bool has_amount(const Record& row) { return any_cell(row, is_amount); }

// Something that stands where a number or an id would, and is no name for a column.
bool is_datum(const std::string& cell) {
  const auto digits = static_cast<std::size_t>(std::count_if(cell.begin(), cell.end(), is_digit));
  const bool error_value =
      cell.size() > 3 && cell[0] == '#' && cell.find_first_of("!?/") != std::string::npos;
  return is_amount(cell) || (digits > 1 && 2 * digits >= cell.size()) || error_value ||
         cell == "-" || among(placeholders, folded(cell));
}

// The header is a row as wide as the data, with no datum in it, and the last such before the first
// amount. One with a usual name for amounts is preferred, so that a bad cell below is not taken
// for it.
std::optional<std::size_t> guess_header(Rows rows) {
  const std::size_t width = commonest(rows.subspan(rows.size() / 2), &Record::filled);
  std::optional<std::size_t> header;
  bool named = false;
  for (std::size_t i = 0; i < std::min(rows.size(), most_titles); ++i) {
    const bool usual =
        any_cell(rows[i], [](const auto& cell) { return among(amount_names, folded(cell)); });
    const bool wide =
        rows[i].filled() >= width || (rows[i].filled() > 1 && rows[i].cells.size() >= width);
    if (wide && has_amount(rows[i])) break;
    if (!(wide || usual) || any_cell(rows[i], is_datum) || (named && !usual)) continue;
    // Among several columns, a second row of words is a row of data with a bad cell.
    if (header && !usual && width > 1 && rows[*header].line + 1 == rows[i].line) continue;
    header = i;
    named = usual;
  }
  return header;
}

std::optional<std::size_t> find_header(Rows rows, const Reading& reading) {
  const std::optional<std::size_t> guess = guess_header(rows);
  const std::string name = folded(reading.column);
  const auto names_it = [&](const Record& row) {
    return any_cell(row, [&](const auto& cell) { return folded(cell) == name; });
  };
  if (name.empty() || (guess && names_it(rows[*guess]))) return guess;
  if (name.size() < 4 && std::all_of(name.begin(), name.end(), is_digit)) return guess;
  const Rows top = rows.first(std::min(rows.size(), most_titles));
  const auto found = std::find_if(top.begin(), top.end(), names_it);
  return found != top.end() ? found - top.begin() : guess;
}

}  // namespace

Ledger::Ledger(std::vector<Record> records, const Reading& reading) : rows(std::move(records)) {
  const auto take_titles = [&](std::size_t count) {
    titles.assign(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(count));
    rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(count));
  };
  if (const auto found = find_header(rows, reading)) {
    take_titles(*found + 1);
    header = titles.back();
    titles.pop_back();
    std::erase_if(rows,
                  [&](const Record& row) { return row.cells == header.cells; });  // on each page
    const auto is_unit = [](std::string_view cell) {
      return is_currency(cell) || (cell.size() > 2 && cell.starts_with('(') &&
                                   is_currency(cell.substr(1, cell.size() - 2)));
    };
    if (!rows.empty() && !any_cell(rows[0], is_datum) && any_cell(rows[0], is_unit))
      rows.erase(rows.begin());
  } else if (commonest(rows, &Record::filled) > 1) {
    const auto first = std::find_if(rows.begin(), rows.end(), [](const Record& row) {
      return row.cells.size() > 1 || is_datum(row.cells[0]);
    });
    take_titles(static_cast<std::size_t>(first - rows.begin()));
  }
  if (rows.empty()) reject("there are no numbers in it");
  check_widths();

  if (!reading.id_column.empty()) id_column = column_called(reading.id_column, "--id-column");
  column =
      reading.column.empty() ? sole_numeric_column() : column_called(reading.column, "--column");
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

std::size_t Ledger::width() const {
  std::size_t most = header.cells.size();
  for (const Record& row : rows) most = std::max(most, row.cells.size());
  return most;
}

std::string Ledger::name_of(std::size_t index) const {
  return header.cell(index).empty() ? std::to_string(index + 1) : in_quotes(header.cell(index));
}

std::string Ledger::place(const Record& row) const {
  const bool alone = header.cells.size() <= 1 && row.cells.size() <= 1 && column == 0;
  return fmt::format("line {}{}", row.line, alone ? "" : ", column " + name_of(column));
}

std::size_t Ledger::column_called(const std::string& name, std::string_view option) const {
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < header.cells.size(); ++i) {
    if (!header.cells[i].empty() && folded(header.cells[i]) == folded(name)) found.push_back(i);
  }
  if (found.size() > 1)
    std::erase_if(found,
                  [&, exact = std::count(header.cells.begin(), header.cells.end(), name) ==
                              1](std::size_t i) { return exact && header.cells[i] != name; });
  if (found.size() > 1)
    reject("{}: columns {} and {} are both {}; give its number", option, found[0] + 1, found[1] + 1,
           in_quotes(name));
  if (!found.empty()) return found[0];

  std::size_t number = 0;
  const char* const end = name.data() + name.size();
  const std::size_t columns = width();
  if (std::from_chars(name.data(), end, number).ptr == end && number >= 1 && number <= columns)
    return number - 1;
  std::string names;
  for (std::size_t i = 0; i < std::min<std::size_t>(columns, 30); ++i)
    names += (i == 0 ? "" : ", ") + name_of(i);
  reject("{}: there is no column {}; the columns are {}", option, in_quotes(name), names);
}

// A column with a few bad cells still counts, or the wrong one might be taken in its place.
std::size_t Ledger::sole_numeric_column() const {
  std::vector<std::size_t> amounts(width());
  std::vector<std::size_t> others(amounts.size());
  for (const Record& row : rows) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      if (!row.cells[i].empty() && i != id_column)
        ++(is_amount(row.cells[i]) ? amounts : others)[i];
    }
  }
  std::vector<std::size_t> numeric;
  for (std::size_t i = 0; i < amounts.size(); ++i) {
    const bool usual =
        i != id_column && among(amount_names, folded(header.cell(i))) && others[i] > 0;
    if (usual || (amounts[i] > 0 && amounts[i] >= others[i])) numeric.push_back(i);
  }
  if (numeric.size() > 1) {
    std::string names;
    for (std::size_t i = 0; i < std::min<std::size_t>(numeric.size(), 30); ++i)
      names += (i == 0 ? "" : ", ") + name_of(numeric[i]);
    reject("several columns hold numbers: {}; choose one with --column", names);
  }
  if (!numeric.empty()) return numeric[0];
  const auto most = std::max_element(amounts.begin(), amounts.end());
  if (*most == 0 && amounts.size() > 1) reject("no column holds numbers");
  return static_cast<std::size_t>(most - amounts.begin());
}

}  // namespace sumforge::engine
