// Checks records against a problem, and adds up their fingerprint.
//
// Tables give the sum, length and product of each few bits of a mask. Neighbours in a listing
// mostly share their high bits, which are then worked out once; any other order is only slower.
#pragma once

#include <span>

#include "kernels/checking/residue.hpp"
#include "kernels/problem.hpp"

namespace sumforge::kernels {

class RecordChecker {
 public:
  /// `weights` are as fingerprint() takes them.
  RecordChecker(const Problem& problem, std::span<const Residue> weights);

  /// Takes masks until one has the wrong sums, length, fixed positions or number of uses, or holds
  /// a tied item out of its turn. Returns how many it took.
  std::size_t take(MaskView masks);

  std::uint64_t count() const { return count_; }
  Residue fingerprint() const { return fingerprint_; }

 private:
  /// Some of a subset's bits. A wrong fixed bit gives it a length that no subset has.
  struct Part {
    Sum sum = 0;
    Residue product{1};
    Length length = 0;

    Part operator+(const Part& other) const {
      return {sum + other.sum, product * other.product, length + other.length};
    }
  };

  /// A field whose bits could hold a number of uses that is not allowed.
  struct LimitedField {
    std::uint32_t bit;
    Interval<std::uint32_t> uses;
  };

  static constexpr std::size_t low_bits = 12;
  /// Returns the leading masks that keep to the limits of their fields, ties and further sums.
  MaskView within_limits(MaskView masks) const;
  Part high_part(const Word* mask) const;

  Sums sums_;
  std::vector<Column> also_;
  std::optional<Congruence> congruence_;
  Lengths lengths_;
  std::size_t words_;
  std::size_t piece_bits_;
  std::vector<LimitedField> limited_;
  /// Each tied item, and the one that has to be used up before it.
  std::vector<std::pair<Item, Item>> ties_;
  std::vector<Part> low_;
  /// A table for each piece of each word, in which the low bits count for nothing.
  std::vector<Part> pieces_;
  std::uint64_t count_ = 0;
  Residue fingerprint_;
};

}  // namespace sumforge::kernels
