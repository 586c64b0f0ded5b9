#include "engine/reading/cells/header.hpp"

#include <algorithm>
#include <span>

#include "engine/reading/cells/amount.hpp"
#include "engine/reading/text/text.hpp"

namespace sumforge::engine {
namespace {

// The header is looked for among this many rows at the top.
constexpr std::size_t most_titles = 100;

constexpr std::string_view amount_names =
    " amount amounts value values numbers total sum price cost balance debit credit betrag umsatz"
    " summe wert montant importe importo valor valore bedrag belopp kwota"
    " částka сумма сума ποσό 金額 金额 ";
constexpr std::string_view placeholders =
    " n/a na nan null none nil tbd tba tbc unknown pending void inf true false ? ";

// A balance row has one of the first words, and otherwise only the second. So "Balance transfer"
// and "New Balance Store" are ordinary rows.
constexpr std::string_view balance_words =
    " balance bal forward turnover turnovers saldo anfangssaldo endsaldo schlusssaldo"
    " eröffnungssaldo startsaldo zwischensaldo saldovortrag kontostand anfangsbestand endbestand"
    " übertrag umsätze solde beginsaldo eindsaldo obroty obrat zůstatek остаток сальдо обороты"
    " оборот likutis atlikums algsaldo lõppsaldo käive apyvarta apgrozījums ";
constexpr std::string_view balance_qualifiers =
    " opening closing beginning starting start ending end final initial previous new old prior"
    " current available ledger account statement period brought carried fwd b c f d as at of on for"
    " the debit credit total alter neuer am vom per soll haben ancien nouveau précédent au"
    " créditeur débiteur inicial anterior iniziale finale początkowe końcowe počáteční konečný"
    " входящий исходящий на начало конец за период периода ";

// Returns how many cells most rows of the table's second half have filled.
std::size_t width_of_data(const Rows& rows, const TableShape& shape) {
  // More than three quarters of all the rows are more than half of the second half.
  const std::size_t usual = shape.filled.commonest();
  if (4 * shape.filled.count_of(usual) > 3 * shape.rows) return usual;
  WidthCounts widths;
  std::size_t index = 0;
  for (const Record& row : rows) {
    if (index++ >= shape.rows / 2) widths.add(row.filled());
  }
  return widths.commonest();
}

// The header is a row as wide as the data, with no datum in it, and the last such before the first
// amount. One with a usual name for amounts is preferred, so that a bad cell below is not taken for
// it, and may also follow a few lines like "Account,12345678".
std::optional<std::size_t> guess_header(std::span<const Record> rows, std::size_t width) {
  constexpr std::size_t most_preamble = 12;
  std::optional<std::size_t> header;
  bool named = false;
  bool past_amounts = false;
  for (std::size_t i = 0; i < std::min(rows.size(), past_amounts ? most_preamble : most_titles);
       ++i) {
    const Record& row = rows[i];
    const bool wide = row.filled() >= width || (row.filled() > 1 && row.cells.size() >= width);
    if (wide && row.any(is_amount)) {
      if (header || width == 1) break;
      past_amounts = true;
    }
    const bool usual =
        row.any(names_amounts) && (wide || row.cells[0].find(' ') == std::string::npos);
    if (row.any(is_datum) || !(past_amounts ? wide && usual : wide || usual) || (named && !usual))
      continue;
    // Among several columns, a second row of words is a row of data with a bad cell.
    if (header && !usual && width > 1 && rows[*header].line + 1 == row.line) continue;
    header = i;
    named = usual;
  }
  return header;
}

}  // namespace

bool names_amounts(std::string_view cell) {
  const std::vector<std::string> words = words_in(cell);
  return std::any_of(words.begin(), words.end(),
                     [](const std::string& word) { return among(amount_names, word); });
}

bool names_a_balance(std::string_view cell) {
  const std::vector<std::string> words = words_in(cell);
  const auto is_key = [](const std::string& word) { return among(balance_words, word); };
  return std::any_of(words.begin(), words.end(), is_key) &&
         std::all_of(words.begin(), words.end(), [&](const std::string& word) {
           return is_key(word) || among(balance_qualifiers, word) || is_currency(word);
         });
}

bool is_datum(std::string_view cell) {
  const auto digits = static_cast<std::size_t>(std::count_if(cell.begin(), cell.end(), is_digit));
  const bool error_value =
      cell.size() > 3 && cell[0] == '#' && cell.find_first_of("!?/") != std::string_view::npos;
  const bool priced = digits > 0 && is_currency(cell.substr(0, cell.find_first_of("0123456789")));
  return is_amount(cell) || is_amount_with_decimals(cell.substr(cell.rfind(' ') + 1)) || priced ||
         (digits > 1 && 2 * digits >= cell.size()) || error_value || cell == "-" ||
         among(placeholders, folded(cell));
}

std::optional<std::size_t> find_header(const Rows& rows, const TableShape& shape,
                                       std::string_view column, ReadingBudget& budget) {
  const TopRows sample(rows, most_titles, budget);
  const std::vector<Record>& top = sample.rows;
  const std::optional<std::size_t> guess = guess_header(top, width_of_data(rows, shape));
  const std::string name = folded(column);
  const auto names_it = [&](const Record& row) {
    return row.any([&](std::string_view cell) { return folded(cell) == name; });
  };
  const bool is_number = name.size() < 4 && std::all_of(name.begin(), name.end(), is_digit);
  if (is_number || (guess && names_it(top[*guess]))) return guess;
  const auto found = std::find_if(top.begin(), top.end(), names_it);
  return found != top.end() ? found - top.begin() : guess;
}

}  // namespace sumforge::engine
