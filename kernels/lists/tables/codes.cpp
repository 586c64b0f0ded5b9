#include "kernels/lists/tables/codes.hpp"

namespace sumforge::kernels {

Decoder::Decoder(std::span<const Item> items, std::size_t words) : words_(words) {
  // Wider pieces are fewer to look up, and take more of the cache.
  constexpr std::size_t piece_bits = 8;
  for (const ItemGroup& group : groups_of(items)) {
    if (pieces_.empty() || pieces_.back().bits + code_bits(group) > piece_bits)
      pieces_.push_back({masks_.size() / words, 0});
    Piece& piece = pieces_.back();
    const std::size_t known = piece.size();
    piece.bits += code_bits(group);
    masks_.resize((piece.first + piece.size()) * words);
    // Each mask is the one with a use fewer, and that use.
    Word* mask = &masks_[(piece.first + known) * words];
    for (std::size_t index = group.items.size(); index-- > 0;) {
      const Item& item = group.items[index];
      for (Length use = 1; use <= item.copies; ++use) {
        for (std::size_t i = 0; i < known; ++i, mask += words) {
          std::copy_n(mask - known * words, words, mask);
          flip_field({mask, words}, item.bit, item.pattern(use) ^ item.pattern(use - 1));
        }
      }
    }
  }
}

}  // namespace sumforge::kernels
