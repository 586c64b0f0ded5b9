// Notices of amounts that should not be added to the others as they stand. They are pointed out and
// not left out, since only the user knows which are wanted.
#pragma once

#include <map>
#include <set>

#include "engine/reading/ledger/ledger.hpp"

namespace sumforge::engine {

/// Looks for rows that hold an opening or closing balance, or a period's turnover.
class BalanceRows {
 public:
  explicit BalanceRows(const Ledger& ledger) : ledger_(ledger) {}

  /// Takes each row that is kept.
  void add(const Record& row);
  std::optional<std::string> notice() const;

 private:
  const Ledger& ledger_;
  LineList lines_;
  std::set<std::string> labels_;
  std::string options_;
};

/// Looks for several currencies, in a column of their own or written with the amounts.
class MixedCurrencies {
 public:
  /// `columns` are those of the amounts.
  MixedCurrencies(const Ledger& ledger, std::vector<std::size_t> columns);

  /// Takes each row that is kept.
  void add(const Record& row);
  std::optional<std::string> notice() const;

 private:
  /// It has one spelling of each currency.
  using Currencies = std::vector<std::string>;

  const Ledger& ledger_;
  std::vector<std::size_t> amount_columns_;
  Currencies with_amounts_;
  std::vector<bool> has_other_text_;
  std::map<std::size_t, Currencies> columns_;
};

}  // namespace sumforge::engine
