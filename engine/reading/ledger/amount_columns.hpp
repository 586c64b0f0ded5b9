// The amounts of one column, or of two that are spelled alike, under the decimal mark that their
// cells show.
#pragma once

#include "engine/reading/ledger/ledger.hpp"

namespace sumforge::engine {

class AmountColumns {
 public:
  /// Throws if the cells leave open a mark that matters, unless one is `given`.
  AmountColumns(const Ledger& ledger, const std::vector<std::size_t>& columns,
                std::optional<char> given);

  /// Returns the decimal mark, if it was given or the cells show it.
  std::optional<char> mark() const { return mark_; }

  /// Returns a notice of which side is negative, if any amount is marked DR or CR.
  std::optional<std::string> notice_of_sides() const;

  /// Returns nothing if the cell holds no amount.
  std::optional<Decimal> at(const Record& row, std::size_t column) const;
  /// Says why a cell holds none.
  [[noreturn]] void report(const Record& row, std::size_t column) const;

 private:
  const Ledger& ledger_;
  bool mark_is_given_;
  std::optional<char> mark_;
  DebitOrCredit negative_side_;
};

/// Empty, or the dash that stands for nothing.
inline bool is_blank(std::string_view cell) {
  return cell.empty() || cell == "-" || cell == "–" || cell == "—";
}

inline bool has_no_amount(const Record& row, std::size_t column) {
  return is_blank(row.cell(column)) || row.kind(column) == CellKind::merged;
}

}  // namespace sumforge::engine
