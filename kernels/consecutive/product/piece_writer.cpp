#include "kernels/consecutive/product/piece_writer.hpp"

namespace sumforge::kernels {
namespace {

// Each mask that is listed is used about as many times as a part has masks. Two parts stay in the
// level 2 cache, unless the masks are so wide that even the fewest do not.
constexpr std::size_t part_words = 8192;
constexpr std::size_t least_part_masks = 64;

std::size_t part_masks(std::size_t words) {
  return std::max(std::bit_floor(part_words / words), least_part_masks);
}

}  // namespace

PieceWriter::Part::Part(std::size_t words)
    : words_(words),
      capacity_(part_masks(words)),
      lines_((capacity_ * words * sizeof(Word) + expand_slack) / sizeof(Line)) {}

bool PieceWriter::Part::read(Walk& walk) {
  size_ = walk.fill(lines_.front().words.data(), capacity_);
  return size_ > 0;
}

PieceWriter::PieceWriter(const GroundSet& ground, const Simd& simd, std::size_t cache_bytes,
                         Supervisor& supervisor)
    : simd_(simd),
      cache_bytes_(cache_bytes),
      supervisor_(supervisor),
      words_(ground.base().size()),
      no_items_(words_),
      low_walk_(ground, simd, cache_bytes, supervisor),
      low_(words_),
      high_(words_),
      product_(simd, words_) {}

// Two parts, and one of them again as rows, which repeat a mask to fill a vector.
std::size_t PieceWriter::bytes(std::size_t words, std::size_t cache_bytes) {
  return 2 * cache_bytes + part_masks(words) * (3 * words + cache_line_words) * sizeof(Word);
}

void PieceWriter::start(Piece piece) {
  piece_ = std::move(piece);
  if (!piece_.high) return low_walk_.confine_to(piece_.node, piece_.chosen);
  if (piece_.high == high_items_) return;
  high_walk_.emplace(piece_.high->ground, simd_, cache_bytes_, supervisor_);
  high_items_ = piece_.high;
}

bool PieceWriter::read_first_low_part() {
  low_walk_.confine_to(*low_node_, piece_.chosen);
  const bool has_any = low_.read(low_walk_);
  low_is_one_part_ = !low_.is_full();
  return has_any;
}

// Between gaps, a split may have no subset on one side.
bool PieceWriter::next_split() {
  while (piece_.split_count > 0) {
    --piece_.split_count;
    low_node_ = piece_.splits->low();
    high_walk_->confine_to(piece_.splits->high(), no_items_);
    piece_.splits->advance(1);
    if (high_.read(*high_walk_) && read_first_low_part()) return true;
  }
  low_node_.reset();
  return false;
}

// The low list is gone through again for each part of the high one.
bool PieceWriter::next_parts() {
  if (!low_node_) return next_split();
  if (low_.is_full() && low_.read(low_walk_)) return true;
  if (high_.is_full() && high_.read(*high_walk_)) return low_is_one_part_ || read_first_low_part();
  return next_split();
}

std::size_t PieceWriter::fill(Word* out, std::size_t room) {
  if (!piece_.high) return low_walk_.fill(out, room);
  std::size_t written = product_.fill(out, room);
  while (written < room && next_parts()) {
    product_.start(low_.masks(), high_.masks());
    written += product_.fill(out + written * words_, room - written);
  }
  return written;
}

}  // namespace sumforge::kernels
