#include "kernels/lists/lattice/embedding.hpp"

#include <cmath>

#include "kernels/big.hpp"

namespace sumforge::kernels {
namespace {

// Far above the length of any vector that matters, so that the reduction sets those which miss an
// exact sum apart. A larger one would only make it slower.
constexpr long exact_sum_scale = 1 << 20;

mpq_class ratio(const mpz_class& numerator, const mpz_class& denominator) {
  mpq_class value(numerator, denominator);
  value.canonicalize();
  return value;
}

}  // namespace

Embedding::Embedding(const ReducedProblem& reduced)
    : groups_(groups_of(reduced.items)), columns_(columns_of(reduced)) {
  if (reduced.by_length) columns_.insert(columns_.begin(), length_column(reduced));
  for (ItemColumn& column : columns_) {
    for (std::size_t i = 0; i < groups_.size(); ++i)
      column.weights[i] =
          column.weights[static_cast<std::size_t>(groups_[i].items.data() - reduced.items.data())];
    column.weights.resize(groups_.size());
  }
}

Basis Embedding::unit_basis() const {
  Basis basis(groups_.size() + 1, LatticePoint(groups_.size() + 1));
  for (std::size_t i = 0; i < basis.size(); ++i) basis[i][i] = 1;
  return basis;
}

std::vector<mpq_class> Embedding::coordinates(const LatticePoint& point) const {
  const mpz_class& targets = point.back();
  std::vector<mpq_class> all;
  all.reserve(point.size() + columns_.size());
  for (std::size_t i = 0; i < groups_.size(); ++i)
    all.push_back(ratio(2 * point[i] - groups_[i].copies * targets, groups_[i].copies));
  all.emplace_back(targets);
  for (const auto& [weights, sums, reach] : columns_) {
    mpz_class sum;
    for (std::size_t i = 0; i < groups_.size(); ++i) {
      if (point[i] != 0) sum += to_big(weights[i]) * point[i];
    }
    all.push_back(sums.size() <= 1 ? mpq_class((sum - to_big(sums.lo) * targets) * exact_sum_scale)
                                   : ratio(2 * sum - to_big(sums.lo + sums.hi) * targets,
                                           to_big(sums.hi - sums.lo)));
  }
  return all;
}

std::vector<double> Embedding::rounded_coordinates(const LatticePoint& point) const {
  std::vector<double> rounded;
  for (const mpq_class& coordinate : coordinates(point)) rounded.push_back(coordinate.get_d());
  return rounded;
}

std::vector<Length> Embedding::uses_at(std::span<const double> coordinates) const {
  const double targets = coordinates[groups_.size()];
  std::vector<Length> uses;
  for (std::size_t i = 0; i < groups_.size(); ++i)
    uses.push_back(
        std::llround((coordinates[i] + targets) * static_cast<double>(groups_[i].copies) / 2));
  uses.push_back(std::llround(targets));
  return uses;
}

bool Embedding::is_solution(std::span<const Length> uses) const {
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    if (uses[i] < 0 || uses[i] > groups_[i].copies) return false;
  }
  return std::ranges::all_of(columns_, [&](const ItemColumn& column) {
    Sum sum = 0;
    for (std::size_t i = 0; i < groups_.size(); ++i) sum += column.weights[i] * uses[i];
    return column.sums.contains(sum);
  });
}

}  // namespace sumforge::kernels
