#include "engine/reading/amount_columns.hpp"

#include "engine/reading/text.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

// The mark that most cells insist on. The others will be reported.
std::optional<char> decimal_mark(const Ledger& ledger, const std::vector<std::size_t>& columns) {
  std::size_t points = 0;
  std::size_t commas = 0;
  std::optional<std::pair<const Record*, std::size_t>> doubtful;
  for (const Record& row : ledger.rows) {
    for (const std::size_t column : columns) {
      const Amount amount = row.amount(column);
      if (!amount || row.kind(column) == CellKind::merged) continue;
      const bool groups_dollars = amount.ambiguous() && amount.suggests_point &&
                                  row.cell(column).find(',') != std::string_view::npos;
      commas += amount.with_point ? 0 : 1;
      points += !amount.with_comma || groups_dollars ? 1 : 0;
      if (amount.ambiguous() && !doubtful) doubtful.emplace(&row, column);
    }
  }
  if (points + commas > 0) return commas > points ? ',' : '.';
  if (!doubtful) return std::nullopt;
  const auto [row, column] = *doubtful;
  const Amount amount = row->amount(column);
  reject("{}: {} is {} with --decimal . and {} with --decimal , and no other cell tells which",
         ledger.place(*row, column), in_quotes(row->cell(column)), *amount.with_point,
         *amount.with_comma);
}

}  // namespace

AmountColumns::AmountColumns(const Ledger& ledger, const std::vector<std::size_t>& columns,
                             std::optional<char> given)
    : ledger_(ledger),
      mark_is_given_(given.has_value()),
      mark_(given ? given : decimal_mark(ledger, columns)) {}

std::optional<Decimal> AmountColumns::at(const Record& row, std::size_t column) const {
  const Amount amount = row.amount(column);
  const std::optional<std::string>& plain = amount.with(mark_.value_or('.'));
  try {
    return plain ? std::optional(Decimal::parse(*plain)) : std::nullopt;
  } catch (const Error& error) {
    reject("{}: {}", ledger_.place(row, column), error.what());
  }
}

void AmountColumns::report(const Record& row, std::size_t column) const {
  const std::string place = ledger_.place(row, column);
  const std::string cell = in_quotes(ledger_.text_at(row, column));
  if (!row.amount(column)) reject("{}: {} is not a number", place, cell);
  reject("{}: {} does not fit the decimal mark '{}'; correct it{}", place, cell,
         mark_.value_or('.'), mark_is_given_ ? "" : " or give --decimal");
}

}  // namespace sumforge::engine
