// A column of numbers beside the amounts: the scores, or one that --also names.
#pragma once

#include "engine/reading/ledger/amount_columns.hpp"

namespace sumforge::engine {

class FurtherColumn {
 public:
  /// `mark` is that of the amounts, and serves where this column shows none.
  FurtherColumn(std::size_t column, const Ledger& ledger, const Reading& reading,
                std::optional<char> mark);

  /// Returns the range of a COLUMN=RANGE, read with this column's decimal mark.
  Range<Decimal> sum_in(const std::string& text) const;
  std::size_t column() const { return column_; }
  const AmountColumns& amounts() const { return amounts_; }
  /// An empty cell is 0. Throws for any other that holds no amount.
  Decimal at(const Record& row) const;

 private:
  std::size_t column_;
  AmountColumns amounts_;
  std::optional<char> mark_;
};

}  // namespace sumforge::engine
