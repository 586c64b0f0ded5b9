// A subset a line, for text and jsonl, and for csv under {1..n}.
//
// Neighbours in a listing mostly differ in their low bits alone. So the text of the high bits is
// made once for a run of them, and that of the low bits comes from two small tables.
#pragma once

#include <string>
#include <vector>

#include "engine/execution/route.hpp"
#include "kernels/simd.hpp"

namespace sumforge::engine {

class Lines {
 public:
  struct Style {
    std::string_view open;
    char separator;
    std::string_view close;
    /// Whether a line starts with the sum of its positions and their number, each with a comma.
    bool totals = false;
  };

  Lines(const std::vector<std::string>& labels, Style style, const kernels::Simd& simd);

  void operator()(const Block& block, Chunk& chunk);

 private:
  struct Tables;

  /// Writes the labels of the bits from `first` up, then the line's end. Returns where it ends.
  char* spell(char* out, kernels::MaskView mask, unsigned first) const;

  /// Writes the first of `count` masks and those in its run, whose high text is ready. Returns how
  /// many.
  std::size_t write_run(kernels::MaskView first, std::size_t count, std::size_t high_size,
                        Buffer& bytes);
  /// The starts of the lines of the mask's run, as LineParts has them.
  const kernels::TextSlot<16>* totals_for(kernels::MaskView mask);
  void write_one(kernels::MaskView mask, Buffer& bytes) const;

  std::shared_ptr<const Tables> tables_;
  Style style_;
  kernels::Simd simd_;
  std::string high_;
  /// By length: the text that a line starts with, and the sum that it was last made for.
  std::vector<kernels::TextSlot<16>> totals_;
  std::vector<std::size_t> sums_in_totals_;
};

}  // namespace sumforge::engine
