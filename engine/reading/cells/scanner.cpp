#include "engine/reading/cells/scanner.hpp"

#include "engine/reading/text/text.hpp"
#include "engine/reading/text/unicode.hpp"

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

class Scanner {
 public:
  Scanner(TextCursor text, Splitting splitting, ReadingBudget& budget)
      : text_(std::move(text)),
        delimiter_(splitting.delimiter),
        is_strict_(splitting.is_strict),
        line_(splitting.first_line),
        memory_(budget) {}

  bool next(Record& row) {
    do {
      if (rest_.empty()) rest_ = text_();
      if (rest_.empty()) return false;
      scan(row);
    } while (row.cells.empty() || is_rule(row));
    if (++rows_ > most_rows) reject("it has more than the limit of {} rows", most_rows);
    return true;
  }

 private:
  static constexpr std::string_view longest_row = "its longest row";

  // The strings of the row before are overwritten, which spares most allocations.
  void scan(Record& row) {
    row.line = line_++;
    row.fields = column_ = row_bytes_ = 0;
    row.extents.clear();
    row.kinds.clear();
    std::size_t width = 0;
    do {
      while (rest_[0] == ' ') take(1);
      const std::size_t first = column_;
      const std::string_view text = without_formula_quotes(trim(cell()));
      if (text.empty() && delimiter_ == delimiter::gap) continue;
      ++row.fields;
      if (text.empty()) continue;
      if (row.fields + cells_ > most_cells)
        reject("it has more than the limit of {} cells", most_cells);
      reserve(row.fields - width, text.size());
      if (delimiter_ == delimiter::gap) row.extents.push_back({first, column_});
      if (row.cells.size() < row.fields) row.cells.resize(row.fields);
      while (++width < row.fields) row.cells[width - 1].clear();
      row.cells[width - 1] = text;
    } while (take(1)[0] != '\n');
    row.cells.resize(width);
    cells_ += width;
    if (delimiter_ == delimiter::word && width > 0) {
      reserve(static_cast<std::size_t>(std::ranges::count(row.cells[0], ' ')), row.cells[0].size());
      row.cells = split_words(row.cells[0]);
      row.fields = row.cells.size();
    }
  }

  // A vector that grows is held twice for a moment.
  void reserve(std::size_t cells, std::size_t bytes) {
    row_bytes_ += 2 * cells * sizeof(std::string) + bytes;
    memory_.cover(row_bytes_, longest_row);
  }

  std::string_view take(std::size_t size) {
    const std::string_view taken(rest_.data(), size);
    rest_.remove_prefix(size);
    if (delimiter_ != delimiter::gap) return taken;
    for (const char c : taken)
      column_ = c == '\n' ? 0 : column_ + (continues_a_character(c) ? 0 : 1);
    return taken;
  }

  std::string_view unquoted_part() {
    std::size_t size = 0;
    if (delimiter_ == delimiter::gap) {
      while (rest_[size] != '\n' && (rest_[size] != ' ' || rest_[size + 1] != ' ')) ++size;
    } else {
      const char end = delimiter_ == delimiter::word ? '\n' : delimiter_;
      while (rest_[size] != '\n' && rest_[size] != end) ++size;
    }
    return take(size);
  }

  // The result lasts until the next call.
  std::string_view cell() {
    if (rest_[0] != '"') return unquoted_part();
    scan_quoted_part();
    return quoted_ += unquoted_part();
  }

  // A cell that is too long for the budget is scanned to its end before it is refused, because a
  // quote that is never closed is the likelier fault.
  void scan_quoted_part() {
    const std::size_t first_line = line_ - 1;
    std::size_t size = 0;
    const auto append = [&](std::string_view part) {
      line_ += static_cast<std::size_t>(std::ranges::count(part, '\n'));
      size += part.size();
      if (memory_.try_cover(row_bytes_ + 2 * size)) quoted_ += part;
    };
    quoted_.clear();
    for (take(1); !rest_.empty();) {
      append(take(std::min(rest_.find('"'), rest_.size())));
      if (rest_.empty()) {
        rest_ = text_();
        continue;
      }
      take(1);
      if (rest_[0] != '"') return memory_.cover(row_bytes_ + 2 * size, longest_row);
      append(take(1));
    }
    if (is_strict_) reject("line {}: a quote is never closed", first_line);
    memory_.release();
    quoted_ = quoted_.substr(0, ByteSource::block_bytes);  // that much shows the kind of the text
    rest_ = "\n";
  }

  TextCursor text_;
  /// What is left of the current block. It ends in '\n' unless it is empty.
  std::string_view rest_;
  char delimiter_;
  bool is_strict_;
  /// The number of the line after the one that is being scanned.
  std::size_t line_;
  /// The characters before `rest_` in its line. They are counted only for delimiter::gap.
  std::size_t column_ = 0;
  std::size_t rows_ = 0;
  std::size_t cells_ = 0;
  std::string quoted_;
  Reservation memory_;
  std::size_t row_bytes_ = 0;
};

}  // namespace

Rows split_rows(TextLines lines, Splitting splitting, ReadingBudget& budget) {
  return Rows([lines = std::move(lines), splitting, &budget] {
    return [scanner = std::make_shared<Scanner>(lines(), splitting, budget)](Record& row) {
      return scanner->next(row);
    };
  });
}

}  // namespace sumforge::engine
