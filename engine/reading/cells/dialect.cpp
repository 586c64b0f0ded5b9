#include "engine/reading/cells/dialect.hpp"

#include <algorithm>

#include "engine/reading/cells/amount.hpp"
#include "engine/reading/text/text.hpp"

namespace sumforge::engine {
namespace {

// No test here looks past a row's second cell, so the sample of a wide table stays small.
TopRows sample_of(const TextLines& text, char delimiter, ReadingBudget& budget) {
  constexpr std::size_t rows = 200;
  const auto shorten = [](Record& row) {
    if (row.cells.size() > 2) row.cells.resize(2);
    row.extents.clear();
    return true;
  };
  return {split_rows(text, {delimiter}, budget).edited(shorten), rows, budget};
}

template <class Test>
double share_of(const std::vector<Record>& records, Test test) {
  const auto count = std::count_if(records.begin(), records.end(), test);
  return static_cast<double>(count) / static_cast<double>(std::max<std::size_t>(records.size(), 1));
}

bool has_digit(std::string_view text) { return std::any_of(text.begin(), text.end(), is_digit); }

// How well a delimiter fits, from 0 to 1. A row with the commonest number of fields counts in full,
// a row with any other number above one counts for a third, and a row of one field for nothing.
double regularity(std::vector<Record> records) {
  const auto all = static_cast<double>(records.size());
  std::erase_if(records, [](const Record& record) { return record.fields < 2; });
  WidthCounts widths;
  for (const Record& record : records) widths.add(record.fields);
  const std::size_t fields = widths.commonest();
  const double regular =
      share_of(records, [&](const Record& record) { return record.fields == fields; });
  // Rows may also stop short, or a title be padded.
  return (regular + 0.5) / 1.5 * static_cast<double>(records.size()) / std::max(all, 1.0);
}

// Such as "id,amount" above "7,125.50". "Amount, EUR" is one name.
bool has_comma_header(const std::vector<Record>& lines, const std::vector<Record>& split) {
  const auto first = std::find_if(lines.begin(), lines.end(),
                                  [](const Record& line) { return is_amount(line.cell(0)); });
  if (first == lines.begin() || first == lines.end() || lines.size() != split.size()) return false;
  const auto header = split.begin() + (first - lines.begin() - 1);
  return header->fields > 1 && !is_currency(header->cell(1)) &&
         !header->cell(1).starts_with("in ") &&
         std::all_of(header, split.end(),
                     [&](const Record& row) { return row.fields == header->fields; });
}

// Returns whether an amount stands by itself between the commas of a line, as in a row of a table.
// A whole number may be part of an address or a date, so it does not count in a line like
// "March 5, 2026, Rent 900.00". A list with a slip in it, such as "5.00, 6.00, 7.5O", must not pass
// for a row, so a sole line also needs two cells without digits.
bool has_amount_among_commas(std::string_view line, bool is_sole_line) {
  if (is_amount(line)) return false;
  if (is_amount(line.substr(line.rfind(',') + 1))) return true;
  if (line.starts_with('[') || line.starts_with('{') || line.ends_with(',')) return false;
  const bool ends_in_amount = is_amount(line.substr(line.rfind(' ') + 1));
  bool has_amount = false;
  std::size_t texts = 0;
  for (std::size_t end = 0; (end = line.find(", ")) != std::string_view::npos;) {
    const std::string_view cell = trim(line.substr(0, end));
    has_amount = has_amount || is_amount_with_decimals(cell) ||
                 (!ends_in_amount && !is_year(cell) && is_amount(cell));
    texts += has_digit(cell) ? 0 : 1;
    line.remove_prefix(end + 1);
  }
  return has_amount && (!is_sole_line || texts >= 2);
}

// Whether lines end in amounts with commas in them, like "Acme, Inc. 1,800.00", and none has a
// comma that would only make sense as a delimiter.
bool commas_are_in_amounts(const std::vector<Record>& lines) {
  bool seen = false;
  for (const Record& line : lines) {
    std::string_view label = line.cell(0);
    if (!has_digit(label)) continue;
    const auto last_word = [&] { return label.substr(label.rfind(' ') + 1); };
    if (may_end_an_amount(last_word()))
      label = trim(label.substr(0, label.size() - last_word().size()));
    if (is_amount(last_word())) {
      seen = seen || last_word().find(',') != std::string_view::npos;
      label = trim(label.substr(0, label.size() - last_word().size()));
    }
    for (std::size_t i = 0; i < label.size(); ++i) {
      if (label[i] == ',' && label.substr(i + 1, 1) != " ") return false;
    }
  }
  return seen || std::none_of(lines.begin(), lines.end(), [&](const Record& line) {
           return has_amount_among_commas(line.cell(0), lines.size() == 1);
         });
}

// A sole line like "100,200,300" is more likely a list than one amount.
bool is_inline_list(std::string_view line) {
  return line.find_first_not_of("0123456789, ") == std::string_view::npos &&
         line.find(",0") == std::string_view::npos && line.find(" 0") == std::string_view::npos &&
         (std::count(line.begin(), line.end(), ',') > 1 ||
          line.find(',') == std::string_view::npos);
}

// What the lines are, as far as that decides which delimiters are worth trying.
enum class LineKind {
  /// Mostly one amount each, whose commas and spaces are its own.
  bare_amounts,
  /// A label and an amount each, with commas only inside the one or the other.
  commas_within_cells,
  /// Anything else.
  commas_may_delimit,
};

// The evidence is weighed from the strongest down: a header, the bulk of the rows, a first line of
// names, and last the commas themselves.
LineKind kind_of(const std::vector<Record>& lines, const std::vector<Record>& by_comma,
                 bool expects_columns) {
  if (has_comma_header(lines, by_comma)) return LineKind::commas_may_delimit;
  const double numeric =
      share_of(lines, [](const Record& line) { return has_digit(line.cell(0)); });
  const double bare = share_of(lines, [](const Record& line) { return is_amount(line.cell(0)); });
  if (bare > numeric / 2)
    return expects_columns ? LineKind::commas_may_delimit : LineKind::bare_amounts;
  const bool names_each_column =
      !has_digit(lines[0].cell(0)) &&
      share_of(by_comma, [](const Record& row) { return row.fields > 1; }) == 1;
  return !names_each_column && commas_are_in_amounts(lines) ? LineKind::commas_within_cells
                                                            : LineKind::commas_may_delimit;
}

}  // namespace

char detect_delimiter(const TextLines& text, bool expects_columns, ReadingBudget& budget) {
  const TopRows whole_lines = sample_of(text, delimiter::none, budget);
  const std::vector<Record>& lines = whole_lines.rows;
  if (lines.empty()) return delimiter::none;
  const TopRows split_at_commas = sample_of(text, ',', budget);
  const std::vector<Record>& by_comma = split_at_commas.rows;
  if (lines.size() == 1 && is_inline_list(lines[0].cell(0)))
    return by_comma.empty() || by_comma[0].fields > 1 ? ',' : delimiter::word;

  const LineKind kind = kind_of(lines, by_comma, expects_columns);
  char best = kind == LineKind::bare_amounts ? delimiter::none : delimiter::word;
  // A lower score is a few stray marks, as in a title or a remark.
  constexpr double least_regularity = 0.3;
  double best_score = least_regularity;
  for (const char candidate : {'\t', ';', '|', ',', delimiter::gap}) {
    if (candidate == ',' && kind != LineKind::commas_may_delimit) continue;
    if (candidate == delimiter::gap && kind == LineKind::bare_amounts) continue;
    const double score = regularity(sample_of(text, candidate, budget).rows);
    if (score > best_score) std::tie(best, best_score) = std::pair(candidate, score);
  }
  return best;
}

}  // namespace sumforge::engine
