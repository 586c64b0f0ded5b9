// From masks to tuples of Python objects.
#pragma once

#include "call.hpp"

namespace sumforge::python {

class TupleMaker {
 public:
  explicit TupleMaker(const Query& query);

  /// For each subset, a tuple of its positions' labels, each as often as it is used.
  nb::list operator()(const Block& block, const nb::tuple& labels) const;

 private:
  /// What a bit of a mask stands for.
  struct Uses {
    std::uint32_t position = 0;
    std::uint32_t times = 0;
  };

  /// Empty without repeats.
  std::vector<Uses> of_bit_;
};

}  // namespace sumforge::python
