// The lines of a file that a notice names.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sumforge::engine {

/// It keeps only the first of very many lines, and counts the rest.
class LineList {
 public:
  /// Lines must be added in ascending order.
  void add(std::size_t line);
  std::size_t size() const { return size_; }

  /// Returns a text such as "lines 4, 7 to 90 and 112".
  std::string text() const;
  /// Adds a notice, unless there are no lines. It is text() and then one of the two predicates.
  void tell(std::vector<std::string>& notices, std::string_view of_one,
            std::string_view of_several) const;

 private:
  struct Stretch {
    std::size_t first;
    std::size_t last;
  };
  std::vector<Stretch> stretches_;
  std::size_t size_ = 0;
};

}  // namespace sumforge::engine
