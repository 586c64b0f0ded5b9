// A column that --also names, and the range that its cells must add up to.
#pragma once

#include "engine/reading/ledger/amount_columns.hpp"

namespace sumforge::engine {

class FurtherColumn {
 public:
  /// From COLUMN=RANGE. `mark` is that of the amounts, and serves where this column shows none.
  FurtherColumn(const std::string& text, const Ledger& ledger, const Reading& reading,
                std::optional<char> mark);

  const Range<Decimal>& sum() const { return sum_; }
  const AmountColumns& amounts() const { return amounts_; }
  /// An empty cell is 0. Throws for any other that holds no amount.
  Decimal at(const Record& row) const;

 private:
  std::size_t column_;
  AmountColumns amounts_;
  Range<Decimal> sum_;
};

}  // namespace sumforge::engine
