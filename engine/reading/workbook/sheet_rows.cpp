#include "engine/reading/workbook/sheet_rows.hpp"

#include <sumforge/reading.hpp>

namespace sumforge::engine {
namespace {

constexpr std::string_view rows_of_sheet = "the rows of the sheet";

void check_limits(std::size_t cells, std::size_t bytes) {
  if (cells > most_cells) reject("it has more than the limit of {} cells", most_cells);
  if (bytes > max_input_bytes)
    reject("its cells unpack past the limit of {}", size_text(max_input_bytes));
}

// A customer's name that is merged over all its invoices is stored in the top cell alone. This
// takes the rows in order, and copies such a text into the empty cells below it.
class MergeFiller {
 public:
  /// `merged` is sorted by first line. `cells` and `bytes` are what the sheet has before filling.
  MergeFiller(std::shared_ptr<const std::deque<MergedCells>> merged, std::size_t cells,
              std::size_t bytes)
      : merged_(std::move(merged)), cells_(cells), bytes_(bytes) {}

  bool operator()(Record& row) {
    std::erase_if(open_, [&](const auto& entry) {
      return row.line > entry.second.last_line || !row.cell(entry.first).empty();
    });
    for (const auto& [column, top] : open_) fill(row, column, top.text);
    for (; next_ < merged_->size() && (*merged_)[next_].first_line <= row.line; ++next_) {
      const auto& [column, first_line, last_line] = (*merged_)[next_];
      if (first_line == row.line && !row.cell(column).empty())
        open_[column] = {row.cells[column], last_line};
    }
    return true;
  }

 private:
  void fill(Record& row, std::size_t column, const std::string& text) {
    row.fields = std::max(row.fields, column + 1);
    check_limits(cells_ += row.fields - row.cells.size(), bytes_ += text.size());
    row.cells.resize(row.fields);
    row.kinds.resize(row.fields);
    row.cells[column] = text;
    row.kinds[column] = CellKind::merged;
  }

  struct TopCell {
    std::string text;
    std::size_t last_line;
  };

  std::shared_ptr<const std::deque<MergedCells>> merged_;
  std::size_t next_ = 0;
  /// The merged cells that reach below the last row, by column.
  std::map<std::size_t, TopCell> open_;
  std::size_t cells_;
  std::size_t bytes_;
};

}  // namespace

void SheetRows::check_room_for(std::size_t bytes) const { check_limits(cells_, bytes_ + bytes); }

void SheetRows::count(std::size_t cells, std::size_t bytes) {
  check_limits(cells_ += cells, bytes_ += bytes);
}

void SheetRows::add(Record& row, std::size_t times) {
  if (times > most_rows - rows_) reject("it has more than the limit of {} rows", most_rows);
  std::size_t bytes = 0;
  for (const std::string& cell : row.cells) bytes += cell.size();
  count(times * row.cells.size(), times * bytes);
  rows_ += times;
  for (; times > 0; --times, ++row.line) {
    is_sorted_ &= std::exchange(last_line_, row.line) <= row.line;
    packed_->add(row);
  }
}

void SheetRows::merge(MergedCells cells) {
  count(1, sizeof cells);
  memory_.add(sizeof cells, "the sheet's merged cells");
  merged_.push_back(cells);
}

void SheetRows::sort_by_line() {
  std::vector<std::pair<std::size_t, std::size_t>> lines_and_offsets;
  Reservation memory(memory_.budget());
  memory.cover(rows_ * sizeof lines_and_offsets[0], rows_of_sheet);
  lines_and_offsets.reserve(rows_);
  Record row;
  for (std::size_t offset = 0; offset < packed_->bytes();) {
    const std::size_t next = packed_->unpack(offset, row);
    lines_and_offsets.emplace_back(row.line, std::exchange(offset, next));
  }
  std::ranges::sort(lines_and_offsets);
  auto sorted = std::make_shared<PackedRows>(memory_.budget());
  for (const auto& [line, offset] : lines_and_offsets) {
    packed_->unpack(offset, row);
    sorted->add(row);
  }
  sorted->require_held(rows_of_sheet);
  packed_ = std::move(sorted);
}

Rows SheetRows::finish(const std::shared_ptr<SheetRows>& sheet) {
  sheet->packed_->require_held(rows_of_sheet);
  if (!sheet->is_sorted_) sheet->sort_by_line();
  std::ranges::sort(sheet->merged_, {}, &MergedCells::first_line);
  // The pointer to the merged cells keeps the whole sheet alive, and with it their reservation.
  return rows_of(sheet->packed_)
      .edited(MergeFiller({sheet, &sheet->merged_}, sheet->cells_, sheet->bytes_));
}

}  // namespace sumforge::engine
