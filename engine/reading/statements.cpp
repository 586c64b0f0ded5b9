#include "engine/reading/statements.hpp"

#include <fmt/format.h>

#include <array>
#include <set>

#include "engine/reading/text.hpp"
#include "engine/reading/unicode.hpp"

namespace sumforge::engine {
namespace {

// The two sides, as columns of flags have them.
constexpr std::array<std::string_view, 2> side_flags{
    " d dr db dbit debit debet débit débito s soll af out - withdrawal ausgang belastung wn д дт ",
    " c cr crdt credit crédit crédito k kredit h haben bij in + deposit eingang gutschrift"
    " ma к кт ",
};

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

bool names_a_balance(std::string_view cell) {
  const std::vector<std::string> words = words_in(cell);
  const auto is_key = [](const std::string& word) { return among(balance_words, word); };
  return std::any_of(words.begin(), words.end(), is_key) &&
         std::all_of(words.begin(), words.end(), [&](const std::string& word) {
           return is_key(word) || among(balance_qualifiers, word) || is_currency(word);
         });
}

// As it would be typed, such as 'S/H=H'.
std::string condition_text(const Ledger& ledger, std::size_t column, std::string_view relation,
                           std::string_view value) {
  const std::string_view header = ledger.header.cell(column);
  return in_quotes(fmt::format("{}{}{}",
                               header.empty() ? std::to_string(column + 1) : std::string(header),
                               relation, value));
}

// A cell for each side, if the column has both and nothing else.
std::optional<std::array<std::string_view, 2>> sides_in(RowList rows, std::size_t column) {
  std::array<std::string_view, 2> sides;
  for (const Record* row : rows) {
    const std::string_view cell = row->cell(column);
    if (cell.empty()) continue;
    const std::string flag = in_lower_case(cell.substr(0, cell.find_last_not_of('.') + 1));
    const std::size_t side = among(side_flags[0], flag) ? 0 : 1;
    if (!among(side_flags.at(side), flag)) return std::nullopt;
    sides.at(side) = cell;
  }
  return sides[0].empty() || sides[1].empty() ? std::nullopt : std::optional(sides);
}

}  // namespace

std::optional<std::string> notice_of_side_flags(const Ledger& ledger, RowList rows) {
  for (std::size_t column = 0, width = ledger.width(); column < width; ++column) {
    const auto sides = column == ledger.id_column ? std::nullopt : sides_in(rows, column);
    if (!sides) continue;
    return fmt::format(
        "the amounts have no sign, and column {} seems to mark them as debits and credits; "
        "--negate {} gives one side a minus, and --where {} keeps one side",
        ledger.name_of(column), condition_text(ledger, column, "=", (*sides)[1]),
        condition_text(ledger, column, "=", (*sides)[0]));
  }
  return std::nullopt;
}

std::optional<std::string> notice_of_balances(const Ledger& ledger, RowList rows) {
  constexpr std::size_t most_options = 4;
  std::vector<std::size_t> lines;
  std::set<std::string> seen;
  std::string options;
  for (const Record* row : rows) {
    const auto label = std::find_if(row->cells.begin(), row->cells.end(), names_a_balance);
    if (label == row->cells.end()) continue;
    lines.push_back(row->line);
    if (seen.size() < most_options && seen.insert(*label).second)
      options += " --where " + condition_text(ledger, label - row->cells.begin(), "!=", *label);
  }
  if (lines.empty()) return std::nullopt;
  const bool one = lines.size() == 1;
  return fmt::format("{} {} kept, but may hold a balance or turnover; to leave {} out, give{}",
                     lines_text(lines), one ? "was" : "were", one ? "it" : "them", options);
}

}  // namespace sumforge::engine
