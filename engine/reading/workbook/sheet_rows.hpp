// The rows of one sheet. They are held, since unpacking and parsing them for each pass would be
// slow.
#pragma once

#include <deque>

#include "engine/reading/cells/rows.hpp"

namespace sumforge::engine {

/// Cells of one column that are shown as one.
struct MergedCells {
  std::size_t column;
  std::size_t first_line;
  std::size_t last_line;
};

/// A short file can repeat a cell or share a string any number of times, so the limits on a table
/// are checked as rows are added.
class SheetRows {
 public:
  explicit SheetRows(ReadingBudget& budget)
      : packed_(std::make_shared<PackedRows>(budget)), memory_(budget) {}

  /// Throws if so many more bytes of text would exceed the limit.
  void check_room_for(std::size_t bytes) const;
  /// Adds the row at its own line and, if `times` is more than 1, at the lines after it.
  void add(Record& row, std::size_t times);
  void merge(MergedCells cells);

  /// Returns the rows in the order of their lines, with the text of merged cells in each row.
  static Rows finish(const std::shared_ptr<SheetRows>& sheet);

 private:
  void count(std::size_t cells, std::size_t bytes);
  void sort_by_line();

  std::shared_ptr<PackedRows> packed_;
  std::deque<MergedCells> merged_;
  Reservation memory_;
  std::size_t rows_ = 0;
  std::size_t cells_ = 0;
  std::size_t bytes_ = 0;
  std::size_t last_line_ = 0;
  bool is_sorted_ = true;
};

}  // namespace sumforge::engine
