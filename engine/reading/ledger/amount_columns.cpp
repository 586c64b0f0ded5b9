#include "engine/reading/ledger/amount_columns.hpp"

#include "engine/reading/text/text.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

// What the cells say of their decimal mark and their signs.
struct AmountSurvey {
  AmountSurvey(const Ledger& ledger, const std::vector<std::size_t>& columns) {
    for (const Record& row : ledger.rows) {
      for (const std::size_t column : columns) add(ledger, row, column);
    }
  }

  void add(const Ledger& ledger, const Record& row, std::size_t column) {
    const Amount amount = row.amount(column);
    if (!amount || row.kind(column) == CellKind::merged) return;
    const bool groups_dollars = amount.ambiguous() && amount.suggests_point &&
                                row.cell(column).find(',') != std::string_view::npos;
    commas += amount.with_point ? 0 : 1;
    points += !amount.with_comma || groups_dollars ? 1 : 0;
    if (amount.ambiguous() && doubt.empty()) {
      doubt = fmt::format("{}: {} is {} with --decimal . and {} with --decimal ,",
                          ledger.place(row, column), in_quotes(row.cell(column)),
                          *amount.with_point, *amount.with_comma);
    }
    const std::string& number = amount.with_point ? *amount.with_point : *amount.with_comma;
    has_debits |= amount.side == DebitOrCredit::debit;
    has_credits |= amount.side == DebitOrCredit::credit;
    if (amount.side != DebitOrCredit::unmarked) return;
    has_minus |= number.starts_with('-');
    has_unmarked = has_unmarked || number.find_first_of("123456789") != std::string::npos;
  }

  // Returns the mark that most cells insist on. The other cells will be reported.
  std::optional<char> decimal_mark() const {
    if (points + commas > 0) return commas > points ? ',' : '.';
    if (!doubt.empty()) reject("{} and no other cell tells which", doubt);
    return std::nullopt;
  }

  // A debit is money going out, and so negative. But a card's statement or a list of invoices marks
  // only its credits, which then need the minus to differ from the rest.
  DebitOrCredit negative_side() const {
    if (!has_debits && !has_credits) return DebitOrCredit::unmarked;
    return !has_debits && has_unmarked && !has_minus ? DebitOrCredit::credit : DebitOrCredit::debit;
  }

  std::size_t points = 0;
  std::size_t commas = 0;
  /// It describes the first cell that the two marks read differently.
  std::string doubt;
  bool has_debits = false;
  bool has_credits = false;
  bool has_unmarked = false;
  bool has_minus = false;
};

}  // namespace

AmountColumns::AmountColumns(const Ledger& ledger, const std::vector<std::size_t>& columns,
                             std::optional<char> given)
    : ledger_(ledger), mark_is_given_(given.has_value()) {
  const AmountSurvey survey(ledger, columns);
  mark_ = given ? given : survey.decimal_mark();
  negative_side_ = survey.negative_side();
}

std::optional<std::string> AmountColumns::notice_of_sides() const {
  if (negative_side_ == DebitOrCredit::unmarked) return std::nullopt;
  return negative_side_ == DebitOrCredit::debit
             ? "amounts marked DR were read as negative, and those marked CR as positive"
             : "amounts marked CR were read as negative, and those with no mark as positive";
}

std::optional<Decimal> AmountColumns::at(const Record& row, std::size_t column) const {
  const Amount amount = row.amount(column);
  const std::optional<std::string>& plain = amount.with(mark_.value_or('.'));
  try {
    if (!plain) return std::nullopt;
    const bool negative = amount.side != DebitOrCredit::unmarked && amount.side == negative_side_;
    return negative ? Decimal::parse('-' + *plain) : Decimal::parse(*plain);
  } catch (const Error& error) {
    reject("{}: {}", ledger_.place(row, column), error.what());
  }
}

void AmountColumns::report(const Record& row, std::size_t column) const {
  const std::string place = ledger_.place(row, column);
  const std::string_view cell = ledger_.text_at(row, column);
  if (!row.amount(column)) reject("{}: {}", place, why_not_an_amount(cell));
  reject("{}: {} does not fit the decimal mark '{}'; correct it{}", place, in_quotes(cell),
         mark_.value_or('.'), mark_is_given_ ? "" : " or give --decimal");
}

}  // namespace sumforge::engine
