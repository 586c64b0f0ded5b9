// The rows of a table as a sequence that can be passed over any number of times. Each pass makes
// the rows anew, so that a large table is never held as records.
#pragma once

#include <functional>
#include <iterator>
#include <map>

#include "engine/reading/cells/records.hpp"
#include "engine/reading/text/byte_source.hpp"

namespace sumforge::engine {

class Rows {
 public:
  /// Overwrites the record with the next row, or returns false at the end.
  using Cursor = std::function<bool(Record&)>;

  /// The row that it refers to lasts only until the next step.
  class Iterator {
   public:
    using value_type = Record;
    using difference_type = std::ptrdiff_t;

    explicit Iterator(Cursor next) : next_(std::move(next)) { ++*this; }

    const Record& operator*() const { return row_; }
    Iterator& operator++() {
      has_row_ = next_(row_);
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t /*end*/) const { return !has_row_; }

   private:
    Cursor next_;
    Record row_;
    bool has_row_ = false;
  };

  /// `start` is called for each pass.
  explicit Rows(std::function<Cursor()> start) : start_(std::move(start)) {}

  Cursor cursor() const { return start_(); }
  Iterator begin() const { return Iterator(start_()); }
  static std::default_sentinel_t end() { return {}; }

  /// Returns the rows for which `edit` returns true, as it leaves them. Each pass has its own copy
  /// of `edit`, which may therefore keep state.
  template <class Edit>
  Rows edited(Edit edit) const {
    return Rows([start = start_, edit] {
      return [next = start(), own = edit](Record& row) mutable {
        while (next(row)) {
          if (own(row)) return true;
        }
        return false;
      };
    });
  }

 private:
  std::function<Cursor()> start_;
};

/// Copies of the first rows of a table: `most` of them, or fewer if they are very long.
struct TopRows {
  TopRows(const Rows& all, std::size_t most, ReadingBudget& budget);

  Reservation memory;
  std::vector<Record> rows;
};

/// Counts how many rows have each width.
class WidthCounts {
 public:
  void add(std::size_t width) { ++counts_[width]; }
  /// Returns the commonest width, and the larger one on a tie.
  std::size_t commonest() const;
  std::size_t count_of(std::size_t width) const;

 private:
  std::map<std::size_t, std::size_t> counts_;
};

struct TableShape {
  void add(const Record& row);

  std::size_t rows = 0;
  /// The most cells that a row has.
  std::size_t width = 0;
  WidthCounts fields;
  WidthCounts filled;
};

/// Rows that are held, each in little more than the bytes of its text. Their extents are not kept.
class PackedRows {
 public:
  explicit PackedRows(ReadingBudget& budget) : store_(budget) {}

  void add(const Record& row);
  std::size_t bytes() const { return store_.size(); }
  void require_held(std::string_view what) const { store_.require_held(what); }

  /// Unpacks the row at `offset`, and returns the offset of the next. The first row is at 0.
  std::size_t unpack(std::size_t offset, Record& row) const;

 private:
  ByteStore store_;
  mutable std::string buffer_;
};

/// Returns the rows in the order in which they were added.
Rows rows_of(std::shared_ptr<const PackedRows> packed);

}  // namespace sumforge::engine
