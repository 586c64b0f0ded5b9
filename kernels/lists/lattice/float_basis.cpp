#include "kernels/lists/lattice/float_basis.hpp"

#include <cmath>
#include <stdexcept>

namespace sumforge::kernels {
namespace {

// A vector takes an earlier place only if its squared height there is at most this share of the
// present one. That is LLL's delta.
constexpr double least_gain = 0.99;
// A vector is shortened by another once its component along that one exceeds this many heights.
// Outside the block at hand, shortening can wait, since it only keeps the numbers small.
constexpr double most_shift_in_block = 0.51;
constexpr double most_shift_outside = 4;
// Beyond this, a coordinate times a factor may not be exact.
constexpr double greatest_entry = 0x1p45;

// The first reduction may make this many swaps for each pair of vectors on one triangle.
constexpr std::size_t swaps_per_pair = 2;

// A block's enumeration has bounds that grow evenly from this share of the radius to all of it.
constexpr double first_bound_share = 0.05;
// Smaller blocks are so quick that they are not pruned.
constexpr std::size_t least_pruned_block = 12;

// One multiplication and addition in a loop over a vector takes this many steps.
constexpr double entry_steps = 0.3;

}  // namespace

FloatBasis::FloatBasis(std::vector<Reals> vectors, Supervisor& supervisor)
    : vectors_(std::move(vectors)) {
  triangulate(supervisor);
  // Rounding errors grow with each swap, so a long reduction makes its triangle anew now and then.
  for (double last = HUGE_VAL; potential() < last;) {
    last = potential();
    const bool has_ended =
        reduce_by_lll(0, 1, rank(), supervisor, swaps_per_pair * rank() * rank());
    triangulate(supervisor);
    if (has_ended && potential() > last - 1) return;
  }
  throw std::range_error("doubles are not exact enough for 'lattice'; try 'mitm'");
}

// Every swap of LLL lowers this.
double FloatBasis::potential() const {
  double sum = 0;
  for (std::size_t i = 0; i < rank(); ++i)
    sum += static_cast<double>(rank() - i) * std::log(std::abs(rows_[i][i]));
  return sum;
}

Reals FloatBasis::heights() const {
  Reals all(rank());
  for (std::size_t i = 0; i < rank(); ++i) all[i] = std::abs(rows_[i][i]);
  return all;
}

// This is the modified Gram-Schmidt process. It also shortens each vector by those before it.
void FloatBasis::triangulate(Supervisor& supervisor) {
  is_dual_ = false;
  rows_.assign(vectors_.size(), Reals(vectors_.size()));
  std::vector<Reals> rests = vectors_;
  for (std::size_t i = 0; i < rests.size(); ++i) {
    supervisor.poll();
    rows_[i][i] = std::sqrt(dot(rests[i], rests[i]));
    if (!(rows_[i][i] > 0 && one_norm(vectors_[i]) < greatest_entry))
      throw std::range_error("the basis is too long for 'lattice'; try 'mitm'");
    const Reals direction = divided_by(std::move(rests[i]), rows_[i][i]);
    for (std::size_t j = i + 1; j < rests.size(); ++j) {
      rows_[j][i] = dot(rests[j], direction);
      add_multiple(rests[j], -rows_[j][i], direction);
    }
    shorten(i, 0);
  }
  steps_ += 2 * entry_steps * static_cast<double>(rank() * rank() * coordinates());
}

// The dual basis is the transposed inverse. In reverse order, that is a triangle again.
void FloatBasis::turn_to_dual() {
  Triangle inverse(rank(), Reals(rank()));
  for (std::size_t i = 0; i < rank(); ++i) {
    inverse[i][i] = 1;
    for (std::size_t j = 0; j < i; ++j) add_multiple(inverse[i], -rows_[i][j], inverse[j]);
    inverse[i] = divided_by(std::move(inverse[i]), rows_[i][i]);
  }
  for (std::size_t i = 0; i < rank(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) rows_[i][j] = inverse[rank() - 1 - j][rank() - 1 - i];
  }
  is_dual_ = true;
  steps_ += entry_steps * std::pow(rank(), 3) / 2;
}

// `from` is before `to`.
void FloatBasis::add(std::size_t to, double factor, std::size_t from) {
  double* const sum = rows_[to].data();
  const double* const term = rows_[from].data();
  for (std::size_t i = 0; i <= from; ++i) sum[i] += factor * term[i];
  if (is_dual_) {
    add_multiple(vectors_[rank() - 1 - from], -factor, vectors_[rank() - 1 - to]);
  } else {
    add_multiple(vectors_[to], factor, vectors_[from]);
  }
  steps_ += entry_steps * static_cast<double>(from + coordinates());
}

// A Givens rotation of two columns makes the rows a triangle again.
void FloatBasis::swap_with_previous(std::size_t row) {
  std::swap(rows_[row - 1], rows_[row]);
  const std::size_t later = is_dual_ ? rank() - row : row;
  std::swap(vectors_[later - 1], vectors_[later]);
  const double along = rows_[row - 1][row - 1];
  const double across = rows_[row - 1][row];
  const double height = std::sqrt(along * along + across * across);
  const double cosine = along / height;
  const double sine = across / height;
  for (std::size_t i = row - 1; i < rank(); ++i) {
    double* const pair = &rows_[i][row - 1];
    const double first = pair[0];
    pair[0] = cosine * first + sine * pair[1];
    pair[1] = cosine * pair[1] - sine * first;
  }
  rows_[row - 1][row] = 0;
  steps_ += 4 * entry_steps * static_cast<double>(rank() - row + 20);
}

// This is size reduction. The block at hand begins at `first`.
void FloatBasis::shorten(std::size_t row, std::size_t first) {
  const Reals& own = rows_[row];
  for (std::size_t j = row; j-- > 0;) {
    const double height = rows_[j][j];
    if (std::abs(own[j]) >
        (j >= first ? most_shift_in_block : most_shift_outside) * std::abs(height))
      add(row, -nearest_whole(own[j] / height), j);
  }
  steps_ += 3 * entry_steps * static_cast<double>(row);
}

// Reduces the rows in [first, end), of which those before `start` are reduced already. Returns
// false if it has stopped after `most_swaps`.
bool FloatBasis::reduce_by_lll(std::size_t first, std::size_t start, std::size_t end,
                               Supervisor& supervisor, std::size_t most_swaps) {
  std::uint8_t moves = 0;
  for (std::size_t row = start; row < end;) {
    if (++moves == 0) supervisor.poll();
    const double previous = rows_[row - 1][row - 1];
    const double factor = nearest_whole(rows_[row][row - 1] / previous);
    const double along = rows_[row][row - 1] - factor * previous;
    if (along * along + rows_[row][row] * rows_[row][row] < least_gain * previous * previous) {
      if (most_swaps-- == 0) return false;
      if (factor != 0) add(row, -factor, row - 1);
      swap_with_previous(row);
      row = std::max(row - 1, first + 1);
    } else {
      shorten(row++, first);
    }
  }
  return true;
}

void FloatBasis::reduce_block(std::size_t first, std::size_t size, Supervisor& supervisor) {
  const double radius = least_gain * rows_[first][first] * rows_[first][first];
  Reals bounds(size, radius);
  for (std::size_t level = 0; size >= least_pruned_block && level < size; ++level) {
    const double depth = static_cast<double>(size - level) / static_cast<double>(size);
    bounds[level] *= std::min(1.0, first_bound_share + depth);
  }
  auto [coefficients, nodes] = shortest_in_block(rows_, first, bounds, supervisor);
  steps_ += enumeration_node_steps * nodes + static_cast<double>(size * size);
  if (coefficients.empty()) return;
  insert(first, std::move(coefficients));
  reduce_by_lll(first, first + 1, first + size, supervisor);
}

// Euclid's algorithm on neighbouring coefficients, from the last pair to the first, leaves the
// vector that they stand for as the block's first row.
void FloatBasis::insert(std::size_t first, Reals coefficients) {
  for (std::size_t i = coefficients.size() - 1; i > 0; --i) {
    while (coefficients[i] != 0) {
      const double factor = nearest_whole(coefficients[i - 1] / coefficients[i]);
      if (factor != 0) add(first + i, factor, first + i - 1);
      coefficients[i - 1] -= factor * coefficients[i];
      swap_with_previous(first + i);
      std::swap(coefficients[i - 1], coefficients[i]);
    }
  }
}

void FloatBasis::tour(std::size_t block, bool is_dual, Supervisor& supervisor) {
  if (is_dual) turn_to_dual();
  reduce_by_lll(0, 1, rank(), supervisor);
  for (std::size_t first = 0; first + 1 < rank(); ++first) {
    const std::size_t end = std::min(first + block, rank());
    shorten(first, 0);
    reduce_by_lll(first, end - 1, end, supervisor);
    reduce_block(first, end - first, supervisor);
  }
  reduce_by_lll(0, 1, rank(), supervisor);
  triangulate(supervisor);
}

// Each vector gains or loses one of those that follow it closely.
void FloatBasis::perturb(std::mt19937_64& random, Supervisor& supervisor) {
  constexpr std::size_t reach = 8;
  for (std::size_t to = 0; to + 1 < rank(); ++to) {
    const std::size_t from = to + 1 + random() % std::min(reach, rank() - 1 - to);
    add_multiple(vectors_[to], random() % 2 == 0 ? 1 : -1, vectors_[from]);
  }
  triangulate(supervisor);
}

}  // namespace sumforge::kernels
