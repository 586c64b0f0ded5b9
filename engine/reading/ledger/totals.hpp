// Tells a ledger's total rows and footers from its items.
#pragma once

#include <gmpxx.h>

#include "engine/reading/ledger/ledger.hpp"

namespace sumforge::engine {

class TotalRows {
 public:
  enum class Kind { item, doubtful_item, total };

  explicit TotalRows(const Ledger& ledger);

  /// Takes each of the ledger's rows in turn, with its amount if it has one.
  Kind classify(const Record& row, const std::optional<Decimal>& value);

 private:
  const Ledger& ledger_;
  std::size_t usual_cells_;
  std::size_t rows_ = 0;
  /// The sums of the items since the last total, and of all items so far.
  mpz_class section_;
  mpz_class all_;
  std::size_t items_ = 0;
};

/// Returns whether a row with text in place of its amount is a remark, such as "End of list", if no
/// amount follows it.
bool may_be_footer(const Ledger& ledger, const Record& row);

}  // namespace sumforge::engine
