// A set of subsets that is quick to say no, and remembers the order in which they were added.
#pragma once

#include "kernels/mask.hpp"

namespace sumforge::kernels {

class SubsetSet {
 public:
  explicit SubsetSet(std::size_t words) : words_(words), slots_(std::size_t{1} << slot_bits_) {}

  std::size_t size() const { return subsets_.size() / words_; }
  MaskView operator[](std::size_t index) const {
    return MaskView(subsets_).subspan(index * words_, words_);
  }

  bool contains(MaskView subset) const { return slots_[slot_of(subset)] != 0; }

  /// Adds subsets that lie end to end. None of them is in the set yet.
  void add(MaskView subsets) {
    std::size_t first = size();
    subsets_.insert(subsets_.end(), subsets.begin(), subsets.end());
    if (size() * least_slots_each > slots_.size()) {
      slot_bits_ = static_cast<int>(std::bit_width(size() * least_slots_each));
      slots_.assign(std::size_t{1} << slot_bits_, 0);
      first = 0;
    }
    for (std::size_t i = first; i < size(); ++i)
      slots_[slot_of((*this)[i])] = static_cast<std::uint32_t>(i + 1);
  }

 private:
  /// The table is kept this empty, so that most lookups end at their first slot.
  static constexpr std::size_t least_slots_each = 8;

  // Returns the slot that has the subset, or else the empty one where it belongs.
  std::size_t slot_of(MaskView subset) const {
    Word hash = 0;
    for (const Word word : subset) hash = std::rotl(hash, 23) + word;
    std::size_t slot = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15U >> (word_bits - slot_bits_);
    while (slots_[slot] != 0 && !std::ranges::equal((*this)[slots_[slot] - 1], subset))
      slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  std::size_t words_;
  Mask subsets_;
  int slot_bits_ = 6;
  /// Each has the index of a subset plus one, or zero.
  std::vector<std::uint32_t> slots_;
};

}  // namespace sumforge::kernels
