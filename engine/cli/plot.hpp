// A distribution as horizontal bars. Many rows are merged into a screenful.
#pragma once

#include <sumforge/sumforge.hpp>

#include <string>
#include <vector>

namespace sumforge::cli {

class Plot {
 public:
  void add(const std::string& key, const Count& count);
  std::string draw(std::size_t width) const;

 private:
  struct Bar {
    std::string first;
    std::string last;
    std::size_t rows = 0;
    /// Of the rows' total, since counts outgrow any floating-point type.
    double log10 = 0;
    /// The count of a single row, if it is short enough to show.
    std::string exact;

    void absorb(const Bar& next);
  };

  std::vector<Bar> bars_;
  std::size_t rows_per_bar_ = 1;
};

}  // namespace sumforge::cli
