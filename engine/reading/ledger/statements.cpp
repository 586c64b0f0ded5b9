#include "engine/reading/ledger/statements.hpp"

#include <fmt/format.h>

#include "engine/reading/cells/header.hpp"
#include "engine/reading/text/text.hpp"

namespace sumforge::engine {
namespace {

// Under one of these headers, any text is a currency.
constexpr std::string_view currency_headers =
    " currency currencycode ccy curr währung waehrung whg devise divisa moneda moeda valuta waluta"
    " měna валюта 币种 幣別 通貨 ";

void add_currency(std::vector<std::string>& known, std::string_view currency) {
  constexpr std::size_t most_named = 8;
  const auto is_it = [&](const std::string& other) {
    return other == currency || may_be_same_currency(other, currency);
  };
  if (!currency.empty() && known.size() < most_named && std::ranges::none_of(known, is_it))
    known.emplace_back(currency);
}

std::string currencies_text(std::vector<std::string> currencies) {
  for (std::string& currency : currencies) currency = in_quotes(currency);
  return enumerated(currencies);
}

}  // namespace

void BalanceRows::add(const Record& row) {
  constexpr std::size_t most_options = 4;
  const auto label = std::find_if(row.cells.begin(), row.cells.end(), names_a_balance);
  // A group of --each may well be called "Forward".
  if (label == row.cells.end() ||
      std::ranges::count(ledger_.each_columns, label - row.cells.begin()) > 0)
    return;
  lines_.add(row.line);
  if (labels_.size() < most_options && labels_.insert(*label).second)
    options_ += " --where " + ledger_.condition_text(label - row.cells.begin(), "!=", *label);
}

std::optional<std::string> BalanceRows::notice() const {
  if (lines_.size() == 0) return std::nullopt;
  const bool one = lines_.size() == 1;
  return fmt::format("{} {} kept, but may hold a balance or turnover; to leave {} out, give{}",
                     lines_.text(), one ? "was" : "were", one ? "it" : "them", options_);
}

MixedCurrencies::MixedCurrencies(const Ledger& ledger, std::vector<std::size_t> columns)
    : ledger_(ledger), amount_columns_(std::move(columns)), has_other_text_(ledger.width()) {}

void MixedCurrencies::add(const Record& row) {
  for (const std::size_t column : amount_columns_)
    add_currency(with_amounts_, currency_of_amount(row.cell(column)));
  for (std::size_t i = 0; i < std::min(row.cells.size(), has_other_text_.size()); ++i) {
    const std::string& cell = row.cells[i];
    if (cell.empty() || has_other_text_[i] || i == ledger_.id_column) continue;
    // In Italian and German exports, "Valuta" is also the value date.
    has_other_text_[i] =
        !is_currency(cell) &&
        (is_datum(cell) || !among(currency_headers, folded(ledger_.header.cell(i))));
    if (!has_other_text_[i]) add_currency(columns_[i], cell);
  }
}

std::optional<std::string> MixedCurrencies::notice() const {
  for (const auto& [column, currencies] : columns_) {
    if (has_other_text_[column] || currencies.size() < 2) continue;
    if (column == ledger_.same_column) return std::nullopt;  // match keeps the currencies apart
    return fmt::format(
        "column {} has the currencies {}, and amounts are added without converting them; "
        "--where {} keeps one currency",
        ledger_.name_of(column), currencies_text(currencies),
        ledger_.condition_text(column, "=", currencies[0]));
  }
  if (with_amounts_.size() < 2) return std::nullopt;
  return fmt::format("the amounts are in the currencies {}, and are added without converting them",
                     currencies_text(with_amounts_));
}

}  // namespace sumforge::engine
