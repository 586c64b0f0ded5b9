#include "kernels/consecutive/product/list_product.hpp"

namespace sumforge::kernels {

ListProduct::ListProduct(const Simd& simd, std::size_t words)
    : words_(words), cross_(simd.cross_for(words)), expand_(simd.expand_for(words, 2 * words)) {}

void ListProduct::start(MaskView some, MaskView others) {
  if (some.size() > others.size()) std::swap(some, others);
  shorter_ = {some.data(), some.size() / words_};
  Masks longer{others.data(), others.size() / words_};
  tiles_.count = cross_.write != nullptr ? longer.count & ~(cross_.tile_size - 1) : 0;
  tiles_.first = take(longer, tiles_.count);
  heads_ = longer.count < shorter_.count ? longer : shorter_;
  tails_ = longer.count < shorter_.count ? shorter_ : longer;
  rows_left_ = run_.count = 0;

  if (tiles_.count == 0 || cross_.row_words == words_) return;
  rows_.resize(shorter_.count * cross_.row_words);
  for (std::size_t i = 0; i < shorter_.count; ++i) {
    Word* const row = &rows_[i * cross_.row_words];
    std::copy_n(&some[i * words_], words_, row);
    for (std::size_t word = words_; word < cross_.row_words; ++word) row[word] = row[word - words_];
  }
}

// Zero also where no number of them gets there.
std::size_t ListProduct::subsets_to_alignment(const Word* out) const {
  const std::size_t word = reinterpret_cast<std::uintptr_t>(out) / sizeof(Word);
  for (std::size_t subsets = 0; subsets < cache_line_words; ++subsets) {
    if ((word + subsets * words_) % cache_line_words == 0) return subsets;
  }
  return 0;
}

bool ListProduct::open_run() {
  if (rows_left_ > 0) {
    run_head_ = shorter_.first + --rows_left_ * words_;
    run_ = {tile_, cross_.tile_size};
  } else if (heads_.count > 0) {
    run_head_ = take(heads_, 1);
    run_ = tails_;
  }
  return run_.count > 0;
}

std::size_t ListProduct::fill(Word* out, std::size_t room) {
  const Word* const rows = cross_.row_words == words_ ? shorter_.first : rows_.data();
  std::size_t left = room;
  while (left > 0) {
    if (rows_left_ == 0 && tiles_.count > 0) {
      tile_ = take(tiles_, cross_.tile_size);
      rows_left_ = shorter_.count;
    }
    const std::size_t fitting = std::min(rows_left_, left >> std::countr_zero(cross_.tile_size));
    std::size_t count = fitting > 0 ? std::min(left, subsets_to_alignment(out)) : left;
    if (count == 0) {
      rows_left_ -= fitting;
      cross_.write(out, tile_, rows + rows_left_ * cross_.row_words, fitting);
      count = fitting * cross_.tile_size;
    } else if (run_.count > 0 || open_run()) {
      count = std::min(count, run_.count);
      expand_(out, reinterpret_cast<const Half*>(take(run_, count)), count, run_head_, words_);
    } else {
      break;
    }
    out += count * words_;
    left -= count;
  }
  return room - left;
}

}  // namespace sumforge::kernels
