#include "kernels/lists/lattice/orthogonal.hpp"

#include <cmath>
#include <numeric>
#include <stdexcept>

namespace sumforge::kernels {
namespace {

// Above the rounding of the bounds' own sums, none of whose terms is negative.
constexpr double bound_margin = 1 + 0x1p-30;

std::vector<Reals> vectors_of(const Embedding& embedding, const Basis& basis) {
  std::vector<Reals> vectors;
  for (const LatticePoint& point : basis) vectors.push_back(embedding.rounded_coordinates(point));
  drop_zero_coordinates(vectors, 0);
  if (!vectors.empty() && vectors[0].size() > most_coordinates)
    throw std::range_error("there are too many values and sums for 'lattice'; try 'mitm'");
  return vectors;
}

// The second pass takes out what rounding left of the first.
std::vector<Reals> directions_of(const std::vector<Reals>& vectors) {
  std::vector<Reals> directions;
  for (Reals rest : vectors) {
    for (int pass = 0; pass < 2; ++pass) {
      for (const Reals& direction : directions)
        add_multiple(rest, -dot(rest, direction), direction);
    }
    directions.push_back(divided_by(rest, std::sqrt(dot(rest, rest))));
  }
  return directions;
}

std::vector<Reals> dual_of(const std::vector<Reals>& vectors,
                           const std::vector<Reals>& directions) {
  std::vector<Reals> dual = directions;
  for (std::size_t j = dual.size(); j-- > 0;) {
    for (std::size_t i = j + 1; i < dual.size(); ++i)
      add_multiple(dual[j], -dot(vectors[i], directions[j]), dual[i]);
    dual[j] = divided_by(dual[j], dot(vectors[j], directions[j]));
  }
  return dual;
}

Reals bounds_of(std::vector<Reals> vectors, const std::vector<Reals>& directions) {
  Reals lengths;
  for (Reals& vector : vectors)
    vector = divided_by(vector, lengths.emplace_back(std::sqrt(dot(vector, vector))));
  Reals norms;
  Reals errors;
  for (const Reals& dual : dual_of(vectors, directions)) {
    const double norm = one_norm(dual);
    double error = 0;
    for (std::size_t i = 0; i < vectors.size(); ++i)
      error +=
          std::abs(dot(dual, vectors[i]) - (i == norms.size() ? 1 : 0)) + dot_product_error * norm;
    if (!(error < 0.5)) throw std::range_error("the basis is too skew for 'lattice'; try 'mitm'");
    norms.push_back(norm);
    errors.push_back(error);
  }
  Reals bounds(vectors.size());
  for (std::size_t j = 0; j < bounds.size(); ++j) {
    const double greatest = 2 * std::ranges::max(norms);
    bounds[j] = std::floor((norms[j] + errors[j] * greatest) / lengths[j] * bound_margin);
  }
  return bounds;
}

}  // namespace

// Four partial sums do not wait for each other.
double dot(const Reals& a, const Reals& b) {
  std::array<double, 4> sums{};
  std::size_t i = 0;
  for (; i + 4 <= a.size(); i += 4) {
    for (std::size_t j = 0; j < 4; ++j) sums[j] += a[i + j] * b[i + j];
  }
  for (; i < a.size(); ++i) sums[0] += a[i] * b[i];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

void add_multiple(Reals& to, double factor, const Reals& from) {
  for (std::size_t i = 0; i < to.size(); ++i) to[i] += factor * from[i];
}

Reals divided_by(Reals vector, double divisor) {
  for (double& coordinate : vector) coordinate /= divisor;
  return vector;
}

double one_norm(const Reals& a) {
  return std::accumulate(a.begin(), a.end(), 0.0,
                         [](double sum, double value) { return sum + std::abs(value); });
}

void drop_zero_coordinates(std::vector<Reals>& vectors, std::size_t first) {
  for (std::size_t i = vectors.empty() ? 0 : vectors[0].size(); i-- > first;) {
    if (std::ranges::any_of(vectors, [i](const Reals& vector) { return vector[i] != 0; })) continue;
    for (Reals& vector : vectors) vector.erase(vector.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

OrthogonalBasis::OrthogonalBasis(const Embedding& embedding, const Basis& basis)
    : vectors(vectors_of(embedding, basis)),
      directions(directions_of(vectors)),
      coefficient_bounds(bounds_of(vectors, directions)) {}

OrthogonalBasis drop_unused_vectors(const Embedding& embedding, Basis& basis, Basis* dropped) {
  while (true) {
    OrthogonalBasis orthogonal(embedding, basis);
    Basis used;
    for (std::size_t i = 0; i < basis.size(); ++i) {
      Basis* const place = orthogonal.coefficient_bounds[i] > 0 ? &used : dropped;
      if (place != nullptr) place->push_back(std::move(basis[i]));
    }
    basis = std::move(used);
    if (basis.size() == orthogonal.vectors.size()) return orthogonal;
  }
}

}  // namespace sumforge::kernels
