// The paper's lookup table: which subsets have been seen.
#pragma once

#include <memory>

#include "kernels/consecutive/searches/subset_class.hpp"

namespace sumforge::kernels {

class Lookup {
 public:
  virtual ~Lookup() = default;

  virtual bool contains(MaskView subset) const = 0;
  /// True if it was not there before.
  virtual bool insert(MaskView subset) = 0;
  /// Inserts subsets that lie end to end, in turn, and keeps at the front those that were not there
  /// before. Returns the words kept. It is quicker than one by one, since their cache misses
  /// overlap.
  virtual std::size_t keep_new(std::span<Word> subsets) = 0;
  /// The subset is there.
  virtual void erase(MaskView subset) = 0;
};

/// For at most `entries` subsets of {1..n}: the paper's table of 2^n bits where that is
/// small, and otherwise a flat hash set.
std::unique_ptr<Lookup> make_lookup(Element n, double entries, Supervisor& supervisor);
/// The most memory that it takes.
double lookup_bytes(Element n, double entries);

}  // namespace sumforge::kernels
