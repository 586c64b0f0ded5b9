#include "engine/reading/cells/rows.hpp"

namespace sumforge::engine {
namespace {

// A packed number has seven bits in each byte, from the lowest up. The eighth says that more
// follow.
constexpr std::size_t most_packed_number_bytes = 10;

void pack_number(std::string& bytes, std::size_t number) {
  for (; number >= 0x80; number >>= 7) bytes += static_cast<char>(number | 0x80);
  bytes += static_cast<char>(number);
}

std::size_t unpack_number(std::string_view& bytes) {
  std::size_t number = 0;
  for (int shift = 0;; shift += 7) {
    const std::size_t byte = static_cast<unsigned char>(bytes[0]);
    bytes.remove_prefix(1);
    number |= (byte & 0x7f) << shift;
    if (byte < 0x80) return number;
  }
}

}  // namespace

TopRows::TopRows(const Rows& all, std::size_t most, ReadingBudget& budget) : memory(budget) {
  constexpr std::size_t least_rows = 4;
  constexpr std::size_t enough_bytes = 1 << 20;
  std::size_t bytes = 0;
  const auto wants_more = [&] {
    return rows.size() < most && (rows.size() < least_rows || bytes < enough_bytes);
  };
  const Rows::Cursor next = all.cursor();
  for (Record row; wants_more() && next(row);) {
    memory.cover(bytes += row.bytes(), "the first rows");
    rows.push_back(row);
  }
}

std::size_t WidthCounts::commonest() const {
  std::pair<std::size_t, std::size_t> best;
  for (const auto& [width, count] : counts_) best = std::max(best, {count, width});
  return best.second;
}

std::size_t WidthCounts::count_of(std::size_t width) const {
  const auto found = counts_.find(width);
  return found == counts_.end() ? 0 : found->second;
}

void TableShape::add(const Record& row) {
  ++rows;
  width = std::max(width, row.cells.size());
  fields.add(row.fields);
  filled.add(row.filled());
}

void PackedRows::add(const Record& row) {
  buffer_.clear();
  for (const std::size_t number : {row.line, row.fields, row.cells.size(),
                                   row.kinds.size() * 2 + static_cast<std::size_t>(row.hidden)})
    pack_number(buffer_, number);
  for (const CellKind kind : row.kinds) buffer_ += static_cast<char>(kind);
  for (const std::string& cell : row.cells) {
    pack_number(buffer_, cell.size());
    buffer_ += cell;
  }
  std::string size;
  pack_number(size, buffer_.size());
  store_.append(size);
  store_.append(buffer_);
}

std::size_t PackedRows::unpack(std::size_t offset, Record& row) const {
  const std::size_t head = std::min(most_packed_number_bytes, store_.size() - offset);
  std::string_view bytes = store_.read(offset, head, buffer_);
  const std::size_t size = unpack_number(bytes);
  offset += head - bytes.size();
  bytes = store_.read(offset, size, buffer_);

  row.line = unpack_number(bytes);
  row.fields = unpack_number(bytes);
  row.cells.resize(unpack_number(bytes));
  const std::size_t kinds_and_hidden = unpack_number(bytes);
  row.kinds.resize(kinds_and_hidden / 2);
  row.hidden = kinds_and_hidden % 2 == 1;
  row.extents.clear();
  for (CellKind& kind : row.kinds) kind = static_cast<CellKind>(unpack_number(bytes));
  for (std::string& cell : row.cells) {
    const std::size_t length = unpack_number(bytes);
    cell = bytes.substr(0, length);
    bytes.remove_prefix(length);
  }
  return offset + size;
}

Rows rows_of(std::shared_ptr<const PackedRows> packed) {
  return Rows([packed = std::move(packed)] {
    return [packed, offset = std::size_t{0}](Record& row) mutable {
      if (offset == packed->bytes()) return false;
      offset = packed->unpack(offset, row);
      return true;
    };
  });
}

}  // namespace sumforge::engine
