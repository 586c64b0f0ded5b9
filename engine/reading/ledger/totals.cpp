#include "engine/reading/ledger/totals.hpp"

#include <array>

#include "engine/reading/cells/dates.hpp"
#include "engine/reading/cells/header.hpp"
#include "engine/reading/ledger/amount_columns.hpp"
#include "engine/reading/text/text.hpp"
#include "engine/reading/text/unicode.hpp"
#include "engine/runtime/decimals.hpp"

namespace sumforge::engine {
namespace {

constexpr std::string_view total_words =
    " total totals subtotal sum summe gesamt gesamtsumme gesamtbetrag gesamtergebnis insgesamt"
    " zwischensumme totale totaal totalt totaux somme suma summa razem"
    " итого ";
constexpr std::string_view filler_words =
    " grand sub sous amount due outstanding balance net gross of 金额 金額 额 額 금액 本页 本頁 "
    "本月 本期 ";

// Chinese, Japanese and Korean join these words for a total to the words around them.
constexpr std::array<std::string_view, 13> joined_total_words{
    "総合計", "合計", "合计", "總計", "总计", "総計", "小計",
    "小计",   "共計", "共计", "합계", "총계", "소계"};

// Splits a word such as "合计金额" into the word for a total and what stands before and after it.
std::vector<std::string> label_words(std::string_view cell) {
  if (std::ranges::all_of(cell, is_ascii)) return words_in(cell);
  std::string spaced(cell);
  for (const std::string_view word : joined_total_words) {
    if (const std::size_t at = spaced.find(word); at != std::string::npos)
      spaced.replace(at, word.size(), " total ");
  }
  return words_in(spaced);
}

// Where a cell has a word for a total, from the weakest sign to the strongest.
enum class Label {
  none,
  begins,  // as "Total Energies" does too
  ends,    // as a spreadsheet's subtotals do
  whole,
};

Label label_of(std::string_view cell, bool alone) {
  // Every word for a total has at least three bytes, which most ids, dates and numbers lack.
  if (!has_run(cell, 3, is_word_byte)) return Label::none;
  std::vector<std::string> words = label_words(cell);
  if (words.size() == 2 && words[0] == "balance" && words[1] == "due") return Label::ends;
  const auto is_total = [](const std::string& word) { return among(total_words, word); };
  if (std::none_of(words.begin(), words.end(), is_total)) return Label::none;
  std::erase_if(words, [](const std::string& word) {
    return among(filler_words, word) || is_currency(word);
  });
  const bool numbered = !alone && std::any_of(cell.begin(), cell.end(), is_digit);
  if (is_total(words.back())) return words.size() == 1 && !numbered ? Label::whole : Label::ends;
  return is_total(words.front()) ? Label::begins : Label::none;
}

}  // namespace

TotalRows::TotalRows(const Ledger& ledger)
    : ledger_(ledger), usual_cells_(ledger.shape.filled.commonest()) {}

// The less the label says, the more the row must look like a total otherwise.
TotalRows::Kind TotalRows::classify(const Record& row, const std::optional<Decimal>& value) {
  const mpz_class units = value ? scaled(*value) : 0;
  const bool adds_up = value && items_ > 0 && (units == section_ || units == all_);
  const bool sparse = row.filled() < usual_cells_;
  const bool last = ++rows_ == ledger_.shape.rows;
  Label label = Label::none;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (i != ledger_.column || !value)
      label = std::max(label, label_of(row.cells[i], row.filled() == 1));
  }
  const bool total =
      label == Label::whole
          ? adds_up || sparse || last || row.filled() <= 2
          : label != Label::none &&
                ((adds_up && (items_ > 1 || label == Label::ends)) || (sparse && last));
  if (total) {
    section_ = 0;
    return Kind::total;
  }
  const bool doubtful =
      label >= Label::ends || (last && (label != Label::none || (adds_up && items_ > 2)));
  section_ += units;
  all_ += units;
  ++items_;
  return doubtful ? Kind::doubtful_item : Kind::item;
}

// A row with a bad amount must not pass for a footer, so the row has to be unlike an item in
// another way too: it is one remark, or it has words where the items have their dates.
bool may_be_footer(const Ledger& ledger, const Record& row) {
  const std::string_view text = row.cell(ledger.column);
  const Record& item = ledger.first_row;
  if (ledger.is_split_into_words || item.filled() < 2 || is_blank(text) || row.any(is_datum))
    return false;
  const auto is_other = [&](std::string_view cell) { return !cell.empty() && cell != text; };
  if (!row.any(is_other)) return row.filled() > 1 || words_in(text).size() > 1;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (!row.cells[i].empty() && !is_date(row.cells[i]) && is_date(item.cell(i)) &&
        !is_amount(item.cell(i)))
      return true;
  }
  return false;
}

}  // namespace sumforge::engine
