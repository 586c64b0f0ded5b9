#include "engine/reading/ledger/values.hpp"

#include <array>

#include "engine/reading/ledger/condition.hpp"
#include "engine/reading/ledger/further_column.hpp"
#include "engine/reading/ledger/group_columns.hpp"
#include "engine/reading/ledger/signs.hpp"
#include "engine/reading/ledger/statements.hpp"
#include "engine/reading/ledger/totals.hpp"
#include "engine/runtime/decimals.hpp"

namespace sumforge::engine {
namespace {

Decimal difference(const Decimal& a, const Decimal& b) {
  const int decimals = std::max(a.decimals(), b.decimals());
  const mpz_class units = scaled(a, decimals) - scaled(b, decimals);
  if (abs(units) >= kernels::to_big(kernels::beyond_any_sum))
    reject("{} less {} has too many digits", a.to_string(), b.to_string());
  return {kernels::to_sum(units), decimals};
}

std::vector<Condition> conditions_of(const std::vector<std::string>& texts, std::string_view option,
                                     const Ledger& ledger, const Reading& reading) {
  std::vector<Condition> conditions;
  conditions.reserve(texts.size());
  for (const std::string& text : texts) conditions.emplace_back(text, option, ledger, reading);
  return conditions;
}

class ValueReader {
 public:
  ValueReader(const Ledger& ledger, const Reading& reading, ReadingBudget& budget)
      : ledger_(ledger),
        reading_(reading),
        columns_(ledger.minus_column ? std::vector{ledger.column, *ledger.minus_column}
                                     : std::vector{ledger.column}),
        amounts_(ledger, columns_, reading.decimal),
        where_(conditions_of(reading.where, "--where", ledger, reading)),
        negate_(conditions_of(reading.negate, "--negate", ledger, reading)),
        groups_(reading.each, ledger),
        memory_(budget),
        list_{.decimal = amounts_.mark(), .notices = ledger.notices},
        balances_(ledger),
        currencies_(ledger, columns_),
        side_flags_(ledger) {
    if (ledger.date_column) dates_.emplace(ledger, *ledger.date_column, reading.date_order);
    for (std::size_t i = 0; i < reading.also.size(); ++i) {
      further_.emplace_back(ledger.also_columns[i], ledger, reading, amounts_.mark());
      list_.also.push_back({.sum = further_.back().sum_in(reading.also[i])});
    }
    if (ledger.score_column)
      further_.emplace_back(*ledger.score_column, ledger, reading, amounts_.mark());
  }

  ValueList read() && {
    // Rows that --where drops are classified too, since a total is known by all the rows above it.
    TotalRows totals(ledger_);
    for (const Record& row : ledger_.rows) {
      const std::optional<Decimal> value = value_of(row);
      if (value && first_footer_) check_blank(*first_footer_);  // it was no footer, so this throws
      take(row, value, totals.classify(row, value));
    }
    if (list_.values.empty() && first_footer_) check_blank(*first_footer_);
    if (list_.values.empty())
      reject("{}",
             where_.empty() ? "there are no numbers in it" : "no row with an amount meets --where");
    tell_of_rows();
    tell_of_idle_conditions();
    tell_of_signs();
    tell(groups_.notice());
    list_.each = std::move(groups_).limits();
    return std::move(list_);
  }

 private:
  // Returns nothing if the row has no amount, or a bad one.
  std::optional<Decimal> value_of(const Record& row) const {
    std::array<std::optional<Decimal>, 2> amounts;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (row.kind(columns_[i]) != CellKind::merged) amounts.at(i) = amounts_.at(row, columns_[i]);
      if (!amounts.at(i) && !has_no_amount(row, columns_[i])) return std::nullopt;
    }
    const auto& [value, minus] = amounts;
    return minus ? difference(value.value_or(0), *minus) : value;
  }

  void take(const Record& row, const std::optional<Decimal>& value, TotalRows::Kind kind) {
    const auto fails = [&](const Condition& condition) {
      return condition.holds_for(row) == false;
    };
    if (std::any_of(where_.begin(), where_.end(), fails)) {
      const auto excuses = [&](const Condition& each) {
        return each.lacks_its_date(row) || !fails(each);
      };
      if (value && kind != TotalRows::Kind::total &&
          std::all_of(where_.begin(), where_.end(), excuses))
        undated_.add(row.line);
    } else if (kind == TotalRows::Kind::total) {
      totals_.add(row.line);
    } else if (!value && may_be_footer(ledger_, row)) {
      if (!first_footer_) first_footer_ = row;
      footers_.add(row.line);
    } else if (!value) {
      check_blank(row);
      blank_.add(row.line);
    } else {
      keep(row, *value);
      if (kind == TotalRows::Kind::doubtful_item) doubtful_.add(row.line);
    }
  }

  // A line whose amount was not split off from its text does not count as one without.
  void check_blank(const Record& row) const {
    for (const std::size_t column : columns_) {
      if (!has_no_amount(row, column) && !amounts_.at(row, column)) amounts_.report(row, column);
    }
    const std::string_view line = row.cell(0);
    const std::string_view end = line.substr(line.find_last_of(" ,;\t|") + 1);
    if (row.fields == 1 && row.kinds.empty() && !is_blank(line) &&
        (ledger_.is_split_into_words || is_amount_with_decimals(end)))
      reject("line {}: it is not clear what the amount in {} is", row.line, in_quotes(line));
  }

  static bool any_holds(const std::vector<Condition>& conditions, const Record& row) {
    bool any = false;
    for (const Condition& condition : conditions) {
      const std::optional<bool> holds = condition.holds_for(row);
      if (!holds) condition.report(row);
      any = any || *holds;
    }
    return any;
  }

  void keep(const Record& row, const Decimal& value) {
    if (list_.values.size() == max_positions) {
      reject("it has more than the limit of {} values; --where can pick some of the rows",
             max_positions);
    }
    any_holds(where_, row);  // for a cell that a range cannot read
    const bool negated = any_holds(negate_, row);
    negated_ += negated ? 1 : 0;
    look_for_doubts(row, value, negated);
    memory_.add(bytes_to_keep(row), "the values and their ids");
    const auto with_sign = [&](const Decimal& amount) {
      return negated ? Decimal(-amount.units(), amount.decimals()) : amount;
    };
    list_.values.push_back(with_sign(value));
    for (std::size_t i = 0; i < further_.size(); ++i)
      (i < list_.also.size() ? list_.also[i].values : list_.scores)
          .push_back(with_sign(further_[i].at(row)));
    groups_.keep(row);
    list_.ids.push_back(ledger_.id_column ? std::string(ledger_.text_at(row, *ledger_.id_column))
                                          : std::to_string(row.line));
    if (ledger_.repeat_column) list_.repeats.push_back(repeats_in(row, *ledger_.repeat_column));
    if (ledger_.same_column) list_.groups.emplace_back(ledger_.text_at(row, *ledger_.same_column));
    if (!dates_) return;
    const std::optional<Date> date = dates_->at(row);
    if (!date) dates_->report(row);
    list_.dates.push_back(*date);
  }

  // Half as much again is counted for the vectors, of which one is held twice while it grows.
  std::size_t bytes_to_keep(const Record& row) const {
    std::size_t in_vectors = (1 + further_.size()) * sizeof(Decimal) + sizeof(std::string);
    if (ledger_.same_column) in_vectors += sizeof(std::string);
    if (ledger_.repeat_column) in_vectors += sizeof(std::uint64_t);
    if (dates_) in_vectors += sizeof(Date);
    std::size_t in_texts = groups_.bytes_to_keep(row);
    for (const std::optional<std::size_t> column : {ledger_.id_column, ledger_.same_column})
      in_texts += column ? row.cell(*column).size() : 0;
    return in_vectors * 3 / 2 + in_texts;
  }

  std::uint64_t repeats_in(const Record& row, std::size_t column) const {
    const std::string_view cell = ledger_.text_at(row, column);
    const std::string place = ledger_.place(row, column);
    if (cell.empty()) reject("{}: the cell is empty; put the number of uses in it", place);
    if (folded(cell) == "any") return any_number;
    try {
      const bool is_text = row.kind(column) == CellKind::text;
      const mpz_class finest = scaled(parse_amount(cell, is_text ? list_.decimal : '.'));
      const kernels::Sums uses = units_around(finest, 0);
      if (finest < 0 || finest % scaled(1) != 0)
        reject("{} is neither a whole number of 0 or more nor 'any'", in_quotes(cell));
      return static_cast<std::uint64_t>(std::min<kernels::Sum>(uses.lo, any_number - 1));
    } catch (const Error& error) {
      reject("{}: {}", place, error.what());
    }
  }

  void look_for_doubts(const Record& row, const Decimal& value, bool negated) {
    const auto is_rounded = [&](std::size_t column) {
      return row.kind(column) == CellKind::number_shown_rounded;
    };
    if (row.hidden) hidden_.add(row.line);
    if (std::ranges::any_of(columns_, is_rounded) ||
        std::ranges::any_of(further_, is_rounded, &FurtherColumn::column))
      shown_rounded_.add(row.line);
    balances_.add(row);
    currencies_.add(row);
    if (ledger_.minus_column) {
      minus_signs_.add(amounts_.at(row, ledger_.column).value_or(0),
                       amounts_.at(row, *ledger_.minus_column).value_or(0), negated);
    } else if (negate_.empty()) {
      side_flags_.add(row, value);
    }
  }

  void tell(std::optional<std::string> notice) {
    if (notice) list_.notices.push_back(std::move(*notice));
  }

  void tell_of_rows() {
    std::vector<std::string>& notices = list_.notices;
    totals_.tell(notices, "is a total row and was left out", "are total rows and were left out");
    blank_.tell(notices, "has no amount and was left out", "have no amount and were left out");
    footers_.tell(notices, "was taken as a footer and left out",
                  "were taken as a footer and left out");
    undated_.tell(notices, "has no date for --where and was left out",
                  "have no date for --where and were left out");
    doubtful_.tell(notices, "was kept, though it may be a total",
                   "were kept, though they may be totals");
    hidden_.tell(notices, "is hidden in the sheet, but was read; --where can filter the rows",
                 "are hidden in the sheet, but were read; --where can filter the rows");
    shown_rounded_.tell(notices, "has more decimals than the sheet shows, and all of them count",
                        "have more decimals than the sheet shows, and all of them count");
    tell(balances_.notice());
    tell(currencies_.notice());
  }

  // A misspelt text after != would otherwise pass unseen.
  void tell_of_idle_conditions() {
    for (std::size_t i = 0; i < where_.size(); ++i) {
      const auto holds = [&](const Record& row) { return where_[i].holds_for(row) != false; };
      if (where_[i].is_inverted() && std::ranges::all_of(ledger_.rows, holds))
        list_.notices.push_back(
            fmt::format("--where {} leaves out no row", in_quotes(reading_.where[i])));
    }
  }

  void tell_of_signs() {
    if (!negate_.empty() && negated_ == 0) list_.notices.emplace_back("no row meets --negate");
    tell(amounts_.notice_of_sides());
    for (const FurtherColumn& further : further_) {
      if (const std::optional<std::string> notice = further.amounts().notice_of_sides())
        tell(fmt::format("in column {}, {}", ledger_.name_of(further.column()), *notice));
    }
    tell(minus_signs_.notice(ledger_));
    tell(side_flags_.notice());
  }

  const Ledger& ledger_;
  const Reading& reading_;
  /// The column of the amounts comes first, and then any that is subtracted.
  std::vector<std::size_t> columns_;
  AmountColumns amounts_;
  std::optional<DateColumn> dates_;
  std::vector<Condition> where_;
  std::vector<Condition> negate_;
  /// These are the columns of the further sums, and then that of the scores.
  std::vector<FurtherColumn> further_;
  GroupColumns groups_;

  Reservation memory_;
  ValueList list_;
  std::size_t negated_ = 0;
  std::optional<Record> first_footer_;

  /// The rest is what the notices will tell.
  LineList totals_;
  LineList blank_;
  LineList footers_;
  LineList undated_;
  LineList doubtful_;
  LineList hidden_;
  LineList shown_rounded_;
  BalanceRows balances_;
  MixedCurrencies currencies_;
  SideFlags side_flags_;
  SignedMinusColumn minus_signs_;
};

}  // namespace

ValueList values_in(const Ledger& ledger, const Reading& reading, ReadingBudget& budget) {
  return ValueReader(ledger, reading, budget).read();
}

}  // namespace sumforge::engine
