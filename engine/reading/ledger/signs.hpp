// Notices of amounts whose signs may not be what the user expects. The signs are pointed out and
// not changed, since only the user knows which side is wanted.
#pragma once

#include <array>
#include <map>

#include "engine/reading/ledger/ledger.hpp"

namespace sumforge::engine {

/// Looks for a column that marks amounts without a sign as debits and credits.
class SideFlags {
 public:
  explicit SideFlags(const Ledger& ledger) : ledger_(ledger), has_other_text_(ledger.width()) {}

  /// Takes each row that is kept.
  void add(const Record& row, const Decimal& value);
  std::optional<std::string> notice() const;

 private:
  struct SignCounts {
    std::size_t positive = 0;
    std::size_t negative = 0;
  };
  struct FlaggedRows : SignCounts {
    /// The flag in each of its spellings, by their comparison keys.
    std::map<std::string, std::string> spellings;
  };
  /// The debits come first, and then the credits.
  using FlagColumn = std::array<FlaggedRows, 2>;

  std::optional<std::string> notice_of(std::size_t column, const FlagColumn& sides) const;

  const Ledger& ledger_;
  std::vector<bool> has_other_text_;
  std::map<std::size_t, FlagColumn> columns_;
  SignCounts all_;
};

/// Looks for a --minus-column whose amounts have a minus already, so that subtracting adds them.
class SignedMinusColumn {
 public:
  /// Takes each row that is kept: its two amounts, and whether --negate changed its sign.
  void add(const Decimal& amount, const Decimal& minus, bool is_negated);
  std::optional<std::string> notice(const Ledger& ledger) const;

 private:
  bool has_positive_ = false;
  bool comes_out_positive_ = false;
  /// Whether a row has a negative amount here and another amount in the main column.
  bool has_both_ = false;
  int decimals_ = 0;
};

}  // namespace sumforge::engine
