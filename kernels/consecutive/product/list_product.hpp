// Writes every union of a mask from one list and a mask from another, in the order that is
// quickest.
//
// The longer list is cut into tiles, and the shorter one gives the rows (Cross in simd.hpp). A row
// that does not fit the room, or whose start would not be aligned, is written in parts as a run;
// and so is what the tiles leave of the longer list.
#pragma once

#include <utility>
#include <vector>

#include "kernels/simd.hpp"

namespace sumforge::kernels {

class ListProduct {
 public:
  ListProduct(const Simd& simd, std::size_t words);

  /// The masks lie end to end, with `expand_slack` bytes after them, and stay until fill() ends.
  /// The two lists have no bit in common.
  void start(MaskView some, MaskView others);

  /// Writes the next unions, at most `room`; fewer only at the end.
  std::size_t fill(Word* out, std::size_t room);

 private:
  struct Masks {
    const Word* first = nullptr;
    std::size_t count = 0;
  };

  /// Takes `count` masks off the front of the list.
  const Word* take(Masks& masks, std::size_t count) const {
    masks.count -= count;
    return std::exchange(masks.first, masks.first + count * words_);
  }
  std::size_t subsets_to_alignment(const Word* out) const;
  bool open_run();

  std::size_t words_;
  Cross cross_;
  Expand expand_;

  Masks shorter_;
  /// The shorter list as Cross reads it.
  std::vector<Word> rows_;
  /// The tiles to come, the current one, and how many of the rows it has yet to meet.
  Masks tiles_;
  const Word* tile_ = nullptr;
  std::size_t rows_left_ = 0;
  /// What is in no tile is a product too. Each of `heads_` makes a run with all of `tails_`.
  Masks heads_;
  Masks tails_;
  /// What is left of the current run.
  const Word* run_head_ = nullptr;
  Masks run_;
};

}  // namespace sumforge::kernels
