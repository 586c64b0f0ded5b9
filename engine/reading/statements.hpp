// The ways in which a bank's export has amounts that must not be taken as they stand. They are
// pointed out and not acted on, since only the user knows which side is wanted.
#pragma once

#include "engine/reading/ledger.hpp"

namespace sumforge::engine {

using RowList = std::span<const Record* const>;

/// For amounts without a sign: a notice if a column marks each as a debit or a credit.
std::optional<std::string> notice_of_side_flags(const Ledger& ledger, RowList rows);

/// A notice of rows that hold an opening or closing balance, or a period's turnover.
std::optional<std::string> notice_of_balances(const Ledger& ledger, RowList rows);

}  // namespace sumforge::engine
