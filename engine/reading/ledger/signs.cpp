#include "engine/reading/ledger/signs.hpp"

#include <fmt/format.h>

#include "engine/reading/text/text.hpp"
#include "engine/reading/text/unicode.hpp"

namespace sumforge::engine {
namespace {

// These are the flags of a debit, which is money going out, and those of a credit.
constexpr std::array<std::string_view, 2> side_flags{
    " d dr db dbit debit debet débit débito s soll af out - withdrawal ausgang belastung wn д дт ",
    " c cr crdt credit crédit crédito k kredit h haben bij in + deposit eingang gutschrift"
    " ma к кт ",
};

// These flags are plain enough to count in a column that leaves the other side empty.
constexpr std::string_view lone_flags =
    " dr db dbit debit debet débit débito soll cr crdt credit crédit crédito kredit haben ";

std::string flag_in(std::string_view cell) {
  return in_lower_case(cell.substr(0, cell.find_last_not_of('.') + 1));
}

}  // namespace

void SideFlags::add(const Record& row, const Decimal& value) {
  if (value.units() == 0) return;
  const bool is_positive = value.units() > 0;
  ++(is_positive ? all_.positive : all_.negative);
  for (std::size_t i = 0; i < std::min(row.cells.size(), has_other_text_.size()); ++i) {
    if (row.cells[i].empty() || has_other_text_[i] || i == ledger_.id_column) continue;
    const std::string flag = flag_in(row.cells[i]);
    const std::size_t side = among(side_flags[0], flag) ? 0 : 1;
    if (!among(side_flags.at(side), flag)) {
      has_other_text_[i] = is_positive;
      continue;
    }
    FlaggedRows& rows = columns_[i].at(side);
    ++(is_positive ? rows.positive : rows.negative);
    rows.spellings.emplace(comparison_key(row.cells[i]), row.cells[i]);
  }
}

std::optional<std::string> SideFlags::notice() const {
  for (const auto& [column, sides] : columns_) {
    if (has_other_text_[column]) continue;
    if (std::optional<std::string> found = notice_of(column, sides)) return found;
  }
  return std::nullopt;
}

std::optional<std::string> SideFlags::notice_of(std::size_t column, const FlagColumn& sides) const {
  const auto& [debits, credits] = sides;
  const bool marks_both = !debits.spellings.empty() && !credits.spellings.empty();
  const FlaggedRows& marked = debits.spellings.empty() ? credits : debits;
  const std::string& flag = marked.spellings.begin()->second;
  if (!marks_both && !among(lone_flags, flag_in(flag))) return std::nullopt;
  const SignCounts others =
      marks_both ? SignCounts{credits.positive, credits.negative}
                 : SignCounts{all_.positive - marked.positive, all_.negative - marked.negative};
  // A side that is mostly negative has its signs. A few negative amounts are mere reversals.
  const auto lacks_signs = [](SignCounts side) {
    return side.positive > 0 && side.positive >= side.negative;
  };
  if (!lacks_signs(marked) || !lacks_signs(others)) return std::nullopt;

  const auto for_each_flag = [&](std::string_view option, std::string_view relation) {
    std::string options;
    for (const auto& [key, spelling] : marked.spellings)
      options += fmt::format(" {} {}", option, ledger_.condition_text(column, relation, spelling));
    return options;
  };
  // Where only the credits are marked, the debits are the rows with an empty cell.
  const std::string empty = ledger_.condition_text(column, "=", "");
  const bool marks_debits = &marked == &debits;
  const std::string negate = marks_debits ? for_each_flag("--negate", "=") : " --negate " + empty;
  std::string where = marks_debits ? for_each_flag("--where", "!=")
                                   : " --where " + ledger_.condition_text(column, "!=", "");
  if (credits.spellings.size() == 1)
    where = " --where " + ledger_.condition_text(column, "=", credits.spellings.begin()->second);
  return fmt::format(
      "the amounts have no sign, and column {} seems to mark {};{} gives the debits a minus, "
      "and{} keeps only the credits",
      ledger_.name_of(column),
      marks_both     ? "them as debits and credits"
      : marks_debits ? "the debits"
                     : "the credits",
      negate, where);
}

void SignedMinusColumn::add(const Decimal& amount, const Decimal& minus, bool is_negated) {
  has_positive_ |= minus.units() > 0;
  if (minus.units() >= 0) return;
  comes_out_positive_ |= !is_negated;
  has_both_ |= amount.units() != 0;
  decimals_ = std::max(decimals_, minus.decimals());
}

std::optional<std::string> SignedMinusColumn::notice(const Ledger& ledger) const {
  if (!ledger.minus_column || has_positive_ || !comes_out_positive_) return std::nullopt;
  // The range stops short of zero, which a row of the other side may have in this column.
  const std::string negative = ".." + Decimal(-1, decimals_).to_string();
  return "the amounts in --minus-column are negative, so they come out positive; " +
         (has_both_ ? "remove their signs in the file to subtract them"
                    : fmt::format("--negate {} keeps them negative",
                                  ledger.condition_text(*ledger.minus_column, "=", negative)));
}

}  // namespace sumforge::engine
