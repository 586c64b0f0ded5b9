#include "kernels/lists/lattice/frame.hpp"

#include <cmath>
#include <stdexcept>

namespace sumforge::kernels {
namespace {

// The relative error of one operation on floats. The excess covers products of such errors, and the
// rounding of the bounds themselves.
constexpr double float_error = 0x1p-24 * 1.01;

// A float holds whole numbers up to 2^24. This leaves room for the nodes that lead to no point.
constexpr double greatest_coefficient = 0x1p18;
// The end of frame.hpp's argument needs this bound on a level's centre.
constexpr double greatest_centre = 0x1p21;

std::vector<FloatLine> as_lines(const Reals& values, std::size_t size) {
  std::vector<FloatLine> lines(lines_for(size));
  for (std::size_t i = 0; i < values.size(); ++i)
    lines[i / line_floats].floats[i % line_floats] = static_cast<float>(values[i]);
  return lines;
}

// The factor 1 + eta of step 3 in frame.hpp.
double stretch_of(const std::vector<Reals>& directions) {
  double most = 1;
  for (const Reals& direction : directions) {
    double row = 0;
    for (const Reals& other : directions)
      row += std::abs(dot(direction, other)) + 2 * dot_product_error;
    most = std::max(most, row);
  }
  return most;
}

}  // namespace

double error_along(const OrthogonalBasis& basis, std::size_t level) {
  double error = 0;
  double partial_sum = 0;
  for (std::size_t j = basis.vectors.size(); j-- > 0;) {
    const double bound = basis.coefficient_bounds[j];
    const double term = bound * std::abs(dot(basis.vectors[j], basis.directions[level]));
    partial_sum += term;
    error += bound * dot_product_error * one_norm(basis.vectors[j]);
    error += j < level ? term : float_error * (2 * term + partial_sum);
  }
  return error;
}

Frame::Frame(const OrthogonalBasis& basis)
    : coordinates_(basis.vectors.empty() ? 0 : basis.vectors[0].size()),
      levels_(basis.vectors.size() + 1) {
  const auto vectors = static_cast<double>(rank());
  const auto size = static_cast<double>(coordinates_);
  const double radius = std::sqrt(size * stretch_of(basis.directions));
  levels_.back() = {as_lines({}, coordinates_), as_lines({}, rank())};
  double squared_errors = 0;
  for (std::size_t k = rank(); k-- > 0;) {
    squared_errors += std::pow(error_along(basis, k), 2);
    const double error = std::sqrt(squared_errors);
    const double length = radius + error;
    const double height = dot(basis.vectors[k], basis.directions[k]);
    if (basis.coefficient_bounds[k] > greatest_coefficient ||
        !(height > 0 && basis.coefficient_bounds[k] + length / height <= greatest_centre))
      throw std::range_error("the coefficients are too large for 'lattice'; try 'mitm'");
    const double term_sizes = length * (length + radius * (std::sqrt(vectors) + 1));
    const double margin =
        1.01 * length * error + 2 * (vectors + size + 8) * float_error * term_sizes;

    Reals shifts(k);
    for (std::size_t i = 0; i < k; ++i) shifts[i] = dot(basis.vectors[k], basis.directions[i]);
    levels_[k] = {as_lines(basis.directions[k], coordinates_), as_lines(shifts, k),
                  static_cast<float>(height), static_cast<float>(margin)};
  }
}

}  // namespace sumforge::kernels
