// A subset a line, for the text and jsonl formats.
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
  };

  Lines(const std::vector<std::string>& labels, Style style, const kernels::Simd& simd);

  void operator()(const Block& block, Chunk& chunk);

 private:
  struct Tables;

  /// Writes the labels of the bits from `first` up, then the line's end. Returns where it ends.
  char* spell(char* out, kernels::MaskView mask, unsigned first) const;

  std::shared_ptr<const Tables> tables_;
  Style style_;
  kernels::Simd simd_;
  std::string high_;
};

}  // namespace sumforge::engine
