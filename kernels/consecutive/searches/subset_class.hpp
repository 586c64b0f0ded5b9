// What one run of the paper's searches looks for: the subsets with one sum, and perhaps one length.
#pragma once

#include <gmpxx.h>

#include <optional>
#include <vector>

#include "kernels/emitter.hpp"
#include "kernels/problem.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// A member of {1..n}. In a mask it is bit `element - 1`.
using Element = std::int64_t;

constexpr bool has(MaskView subset, Element element) {
  return holds(subset, static_cast<std::size_t>(element - 1));
}

constexpr void toggle(std::span<Word> subset, Element element) {
  flip(subset, static_cast<std::size_t>(element - 1));
}

struct SubsetClass {
  /// Gives the elements to choose from and those that are included anyway.
  const Problem& problem;
  std::int64_t sum;
  std::optional<Length> length;
  Supervisor& supervisor;

  /// Those that are no larger than the sum, ascending.
  std::vector<Element> elements() const {
    std::vector<Element> found;
    for (const Item& item : problem.items) {
      if (item.weight <= sum) found.push_back(static_cast<Element>(item.weight));
    }
    return found;
  }

  /// The problem whose subsets are exactly the class's.
  Problem narrowed() const {
    Problem narrow = problem;
    narrow.sums = {sum, sum};
    if (length) narrow.lengths = {*length, *length};
    narrow.tighten();
    return narrow;
  }

  /// `chosen` may have fewer words than the problem's subsets.
  void emit(MaskView chosen, Emitter& out) const {
    Word* const subset = out.next();
    std::copy(problem.base.begin(), problem.base.end(), subset);
    for (std::size_t i = 0; i < chosen.size(); ++i) subset[i] |= chosen[i];
    out.commit(1);
  }
};

/// One of the searches.
struct Search {
  void (*run)(const SubsetClass&, Emitter&);
  /// The most memory that it takes for a class with this many subsets.
  double (*bytes)(const SubsetClass&, double subsets);
  /// Whether a length would not narrow its work, so that a job is a whole sum.
  bool whole_sums = false;
};

}  // namespace sumforge::kernels
