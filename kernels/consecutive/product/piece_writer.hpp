// Writes one piece at a time. For each split, two walks list the low and the high subsets, a part
// of bounded size at a time, and each part of one meets each part of the other.
#pragma once

#include "kernels/consecutive/product/list_product.hpp"
#include "kernels/consecutive/product/pieces.hpp"
#include "kernels/consecutive/stream/walk.hpp"

namespace sumforge::kernels {

class PieceWriter {
 public:
  /// Each of the two walks has a cache of `cache_bytes`.
  PieceWriter(const GroundSet& ground, const Simd& simd, std::size_t cache_bytes,
              Supervisor& supervisor);

  /// About the most memory that one takes.
  static std::size_t bytes(std::size_t words, std::size_t cache_bytes);

  void start(Piece piece);
  /// Writes the next subsets, at most `room`; fewer only at the end of the piece.
  std::size_t fill(Word* out, std::size_t room);

 private:
  /// Part of a walk's listing.
  class Part {
   public:
    explicit Part(std::size_t words);
    /// False if the walk had ended.
    bool read(Walk& walk);
    MaskView masks() const { return {lines_.front().words.data(), size_ * words_}; }
    /// If not, it is the last.
    bool is_full() const { return size_ == capacity_; }

   private:
    struct alignas(64) Line {
      std::array<Word, cache_line_words> words;
    };

    std::size_t words_;
    std::size_t capacity_;
    std::size_t size_ = 0;
    std::vector<Line> lines_;
  };

  bool next_parts();
  bool next_split();
  bool read_first_low_part();

  Simd simd_;
  std::size_t cache_bytes_;
  Supervisor& supervisor_;
  std::size_t words_;
  /// The low masks have the piece's chosen items, so the high ones have none.
  Mask no_items_;

  Piece piece_;
  Walk low_walk_;
  std::shared_ptr<const HighItems> high_items_;
  std::optional<Walk> high_walk_;
  /// The low side of the current split, if there is one, and whether it is all in its first part.
  std::optional<Node> low_node_;
  bool low_is_one_part_ = false;
  Part low_;
  Part high_;
  ListProduct product_;
};

}  // namespace sumforge::kernels
