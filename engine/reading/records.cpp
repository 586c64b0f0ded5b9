#include "engine/reading/records.hpp"

#include <algorithm>

#include "engine/reading/amount.hpp"
#include "engine/reading/text.hpp"
#include "engine/reading/unicode.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

// "12 7 9" is three cells and "Rent 1,200.00 EUR" two. "Invoice 12 345.00" could be either of two
// things, so it stays whole.
std::vector<std::string> split_words(std::string_view line) {
  std::vector<std::string_view> words;
  for (std::size_t at = 0; at < line.size() && words.size() < most_cells;) {
    const std::size_t end = std::min(line.find(' ', at), line.size());
    if (end > at) words.push_back(line.substr(at, end - at));
    at = end + 1;
  }
  if (std::all_of(words.begin(), words.end(), is_amount)) return {words.begin(), words.end()};
  const auto from = [&](std::size_t word) {
    return line.substr(static_cast<std::size_t>(words[word].data() - line.data()));
  };
  std::size_t last = words.size() - 1;
  if (last > 0 && may_end_an_amount(words[last])) --last;
  if (last > 0 && is_currency(words[last - 1])) --last;
  if (last > 0 && words[last - 1] == "-") return {std::string(line)};  // a sign, or a mere dash
  if (last == 0 || is_amount(from(last - 1))) return {std::string(line)};
  return {std::string(trim(line.substr(0, line.size() - from(last).size()))),
          std::string(from(last))};
}

// The text ends in '\n'.
class Scanner {
 public:
  Scanner(std::string_view text, char delimiter, std::size_t line, bool strict)
      : rest_(text), delimiter_(delimiter), line_(line), strict_(strict) {}

  bool done() const { return rest_.empty(); }

  Record record() {
    Record record{line_};
    record.cells.reserve(last_width_);
    do {
      while (rest_[0] == ' ') take();
      const std::size_t first = column_;
      std::string next = cell();
      if (next.empty() && delimiter_ == delimiter::gap) continue;
      ++record.fields;
      if (next.empty()) continue;
      if (delimiter_ == delimiter::gap) record.extents.push_back({first, column_});
      record.cells.resize(record.fields - 1);
      record.cells.push_back(std::move(next));
      if (record.fields + cells_ > most_cells)
        reject("it has more than the limit of {} cells", most_cells);
    } while (take() != '\n');
    last_width_ = record.cells.size();
    cells_ += last_width_;
    if (delimiter_ == delimiter::word && record.fields == record.cells.size()) {
      record.cells = split_words(std::string(record.cells[0]));
      record.fields = record.cells.size();
    }
    return record;
  }

 private:
  char take() {
    const char c = rest_[0];
    rest_.remove_prefix(1);
    if (c == '\n') ++line_;
    column_ = c == '\n' ? 0 : column_ + (continues_a_character(c) ? 0 : 1);
    return c;
  }

  bool at_end_of_cell() const {
    if (delimiter_ == delimiter::gap) return rest_[0] == '\n' || rest_.starts_with("  ");
    return rest_[0] == '\n' || (rest_[0] == delimiter_ && delimiter_ != delimiter::word);
  }

  std::string cell() {
    std::string text = rest_[0] == '"' ? quoted_part() : "";
    while (!at_end_of_cell()) text += take();
    return std::string(without_formula_quotes(trim(text)));
  }

  std::string quoted_part() {
    const std::size_t first_line = line_;
    std::string text;
    for (take(); rest_.size() > 1;) {
      const char c = take();
      if (c == '"' && rest_[0] != '"') return text;
      if (c == '"') take();
      text += c;
    }
    if (strict_) reject("line {}: a quote is never closed", first_line);
    return text;
  }

  std::string_view rest_;
  char delimiter_;
  std::size_t line_;
  std::size_t column_ = 0;
  bool strict_;
  std::size_t cells_ = 0;
  std::size_t last_width_ = 0;
};

}  // namespace

Amount Record::amount(std::size_t column) const {
  if (kind(column) == CellKind::number || kind(column) == CellKind::number_shown_rounded)
    return {cells[column], cells[column]};
  return amount_in(cell(column));
}

std::size_t Record::filled() const {
  return cells.size() - static_cast<std::size_t>(std::count(cells.begin(), cells.end(), ""));
}

bool is_rule(const Record& record) {
  const auto dashes = [](const std::string& cell) {
    return cell.find_first_not_of("-=_+:| ") == std::string::npos || cell.starts_with("```");
  };
  return std::all_of(record.cells.begin(), record.cells.end(), dashes) &&
         std::any_of(record.cells.begin(), record.cells.end(),
                     [](const auto& cell) { return cell.size() > 2; });
}

std::vector<Record> split_records(std::string_view text, char delimiter, std::size_t first_line,
                                  std::size_t most, bool strict) {
  std::vector<Record> records;
  for (Scanner scanner(text, delimiter, first_line, strict);
       !scanner.done() && records.size() < most;) {
    Record record = scanner.record();
    if (!record.cells.empty() && !is_rule(record)) records.push_back(std::move(record));
  }
  return records;
}

}  // namespace sumforge::engine
