// A basis in double precision, and its reduction by LLL and BKZ.
//
// The vectors are kept twice: by their coordinates, and as a Triangle. Adding one vector to another
// is the same step in both, and a swap of neighbours is one rotation of the triangle, so no
// Gram-Schmidt vector is ever worked out again within a tour. Only whole multiples are added, so
// the vectors stay a basis of the same lattice unless a number outgrows a double. Whoever needs
// certainty reads the points back and checks them in integers.
//
// A dual tour reduces the dual basis in reverse order, which lengthens the last Gram-Schmidt
// vectors, where a search begins. The triangle is then that of the dual basis, and each of its
// steps is mirrored on the coordinates.
#pragma once

#include <random>

#include "kernels/lists/lattice/enumeration.hpp"

namespace sumforge::kernels {

class FloatBasis {
 public:
  /// The last vector is the target. It stays last, and the others are only ever added to it. This
  /// reduces them by LLL, and throws std::range_error if doubles are not exact enough for that.
  FloatBasis(std::vector<Reals> vectors, Supervisor& supervisor);
  /// These two are for the journal.
  FloatBasis() = default;
  void fields(auto& archive) { archive(vectors_, rows_, steps_); }

  const std::vector<Reals>& vectors() const { return vectors_; }
  const Triangle& triangle() const { return rows_; }
  /// Returns the length of each Gram-Schmidt vector but the target's.
  Reals heights() const;
  double target_square() const { return rows_.back().back() * rows_.back().back(); }
  std::size_t coordinates() const { return vectors_[0].size(); }
  /// Returns the work so far.
  double steps() const { return steps_; }

  /// Makes one tour of BKZ, in which each block of this many vectors gets a short first one.
  void tour(std::size_t block, bool is_dual, Supervisor& supervisor);
  /// Makes random changes, after which tours lead to another basis than they would have.
  void perturb(std::mt19937_64& random, Supervisor& supervisor);

 private:
  std::size_t rank() const { return vectors_.size() - 1; }
  double potential() const;
  void triangulate(Supervisor& supervisor);
  void turn_to_dual();

  void add(std::size_t to, double factor, std::size_t from);
  void swap_with_previous(std::size_t row);
  void shorten(std::size_t row, std::size_t first);
  bool reduce_by_lll(std::size_t first, std::size_t start, std::size_t end, Supervisor& supervisor,
                     std::size_t most_swaps = SIZE_MAX);
  void reduce_block(std::size_t first, std::size_t size, Supervisor& supervisor);
  void insert(std::size_t first, Reals coefficients);

  std::vector<Reals> vectors_;
  Triangle rows_;
  bool is_dual_ = false;
  double steps_ = 0;
};

}  // namespace sumforge::kernels
