// The steps of the lattice kernel's proof of completeness, against exact rational arithmetic.
#ifdef SUMFORGE_LATTICE

#include "catch.hpp"
#include "engine/planning/checked_query.hpp"
#include "kernels/lists/lattice/block_search.hpp"
#include "kernels/lists/lattice/reduction.hpp"
#include "kernels/lists/lattice/unimodular.hpp"
#include "kernels/lists/lattice/walk.hpp"
#include "oracle.hpp"

namespace sumforge::testing {
namespace {

using kernels::Basis;
using kernels::LatticePoint;
using kernels::Reals;

// Adds multiples of vectors to others, which keeps the lattice and makes the basis long and skew.
void skew(Basis& basis, std::int64_t moves, Random& random) {
  for (; moves > 0; --moves) {
    const auto last = std::ssize(basis) - 1;
    const std::int64_t to = random.between(0, last);
    const std::int64_t from = (to + random.between(1, last)) % (last + 1);
    const long factor = random.between(-3, 3);
    for (std::size_t i = 0; i < basis[to].size(); ++i) basis[to][i] += factor * basis[from][i];
  }
}

// Returns the coefficients of a point by Gauss-Jordan elimination, if the basis spans it.
std::optional<std::vector<mpq_class>> coefficients_of(const LatticePoint& point,
                                                      const Basis& basis) {
  std::vector<std::vector<mpq_class>> rows(point.size());
  for (std::size_t i = 0; i < point.size(); ++i) {
    for (const LatticePoint& vector : basis) rows[i].emplace_back(vector[i]);
    rows[i].emplace_back(point[i]);
  }
  for (std::size_t k = 0; k < basis.size(); ++k) {
    std::swap(rows[k], *std::find_if(rows.begin() + static_cast<std::ptrdiff_t>(k), rows.end(),
                                     [k](const auto& row) { return row[k] != 0; }));
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const mpq_class factor = i == k ? mpq_class(0) : mpq_class(rows[i][k] / rows[k][k]);
      for (std::size_t j = k; j <= basis.size(); ++j) rows[i][j] -= factor * rows[k][j];
    }
  }
  std::vector<mpq_class> coefficients;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (k < basis.size()) coefficients.emplace_back(rows[k].back() / rows[k][k]);
    if (k >= basis.size() && rows[k].back() != 0) return std::nullopt;
  }
  return coefficients;
}

std::vector<LatticePoint> points_of_the_cube(const kernels::Embedding& embedding) {
  const std::size_t size = embedding.groups().size();
  std::vector<LatticePoint> points;
  for (std::uint32_t subset = 0; subset < 1U << size; ++subset) {
    std::vector<kernels::Length> uses(size + 1, 1);
    for (std::size_t i = 0; i < size; ++i) uses[i] = subset >> i & 1;
    if (embedding.is_solution(uses)) points.emplace_back(uses.begin(), uses.end());
  }
  return points;
}

// Follows a point down the walk's tree. Each of its nodes has to be there, with a component that is
// within the error bound of the exact one. Returns the largest share of that bound that is used.
double follow(const std::vector<mpq_class>& coefficients, const std::vector<mpq_class>& coordinates,
              const kernels::OrthogonalBasis& basis, kernels::LatticeWalk& walk) {
  double most_used = 0;
  std::vector<kernels::LatticeNode> path(coefficients.size() + 1);
  for (std::size_t k = coefficients.size(); k-- > 0;) {
    REQUIRE(coefficients[k].get_den() == 1);
    REQUIRE(abs(coefficients[k]) <= basis.coefficient_bounds[k]);
    const std::span children = walk.open(k + 1, {&path[k + 1], 1});
    const auto child = std::ranges::find(children, static_cast<float>(coefficients[k].get_d()),
                                         &kernels::LatticeNode::coefficient);
    REQUIRE(child != children.end());
    path[k] = *child;
    mpq_class exact;
    for (std::size_t i = 0; i < basis.directions[k].size(); ++i)
      exact += coordinates[i] * mpq_class(basis.directions[k][i]);
    const mpq_class error = abs(exact - mpq_class(child->component));
    REQUIRE(error <= error_along(basis, k));
    most_used = std::max(most_used, error.get_d() / error_along(basis, k));
  }
  return most_used;
}

// The squared length of a block's vector, or of a dual vector that has these products with it.
double squared_length(const kernels::BasisBlock& block, Reals x, bool dual) {
  double length = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t j = 0; dual && j < i; ++j) x[i] -= block.mu[i][j] * x[j];
    for (std::size_t j = i + 1; !dual && j < x.size(); ++j) x[i] += block.mu[j][i] * x[j];
    length += x[i] * x[i] * (dual ? 1 / block.squares[i] : block.squares[i]);
  }
  return length;
}

}  // namespace

TEST_CASE("on skewed bases, rounding stays within its bounds and loses no point") {
  engine::Run run({.threads = 1});
  Random random(81);
  int followed = 0;
  double largest_bound = 0;
  double most_used = 0;
  for (int round = 0; round < scaled_down(150); ++round) {
    Query query = planted_list(round, 11, 1 << random.between(6, 12), 5);
    if (round % 2 == 0) query.tolerance = random.between(1, 9);
    const auto reduced = kernels::reduce(engine::CheckedQuery(query).problem, std::nullopt);
    const kernels::Embedding embedding(reduced.value());
    Basis basis = reduced_basis(embedding, run);
    drop_unused_vectors(embedding, basis);
    if (basis.size() < 2) continue;
    skew(basis, random.between(0, 40), random);
    CAPTURE(query);
    const kernels::OrthogonalBasis orthogonal(embedding, basis);
    // The basis leaves out an exact sum's coordinate, which is the last. It may leave out no other.
    if (orthogonal.vectors[0].size() <= embedding.groups().size()) continue;
    std::optional<kernels::Frame> frame;
    try {
      frame.emplace(orthogonal);
    } catch (const std::range_error&) {
      continue;  // refusing a basis loses no point either
    }
    largest_bound = std::max(largest_bound, std::ranges::max(orthogonal.coefficient_bounds));
    for (const LatticePoint& point : points_of_the_cube(embedding)) {
      const auto coefficients = coefficients_of(point, basis);
      REQUIRE(coefficients);
      for (const kernels::Simd& simd : kernels::simd_targets()) {
        kernels::LatticeWalk walk(*frame, simd);
        most_used = std::max(most_used,
                             follow(*coefficients, embedding.coordinates(point), orthogonal, walk));
      }
      ++followed;
    }
  }
  CHECK(followed > scaled_down(300));
  CHECK(largest_bound > 1000);
  CHECK(most_used > 0.01);
}

TEST_CASE("only a basis of the whole lattice is unimodular") {
  engine::Run run({.threads = 1});
  Random random(82);
  for (std::size_t size = 2; size < 30; ++size) {
    Basis basis(size, LatticePoint(size));
    for (std::size_t i = 0; i < size; ++i) basis[i][(i + 1) % size] = 1;
    skew(basis, 300, random);
    CHECK(kernels::is_unimodular(basis, run));
    Basis sparser = basis;
    for (mpz_class& entry : sparser[size / 2]) entry *= 2;
    skew(sparser, 30, random);
    CHECK(!kernels::is_unimodular(sparser, run));
    basis[0] = basis[1];
    CHECK(!kernels::is_unimodular(basis, run));
    basis.pop_back();
    CHECK(!kernels::is_unimodular(basis, run));
  }
}

TEST_CASE("a basis with too many coordinates for the error bound is refused") {
  Query query{.sum = 3000};
  for (std::size_t i = 0; i < kernels::most_coordinates; ++i) query.values.emplace_back(i + 1);
  const auto reduced = kernels::reduce(engine::CheckedQuery(query).problem, std::nullopt);
  const kernels::Embedding embedding(reduced.value());
  CHECK_THROWS_AS(kernels::OrthogonalBasis(embedding, {embedding.unit_basis().back()}),
                  std::range_error);
}

TEST_CASE("the search in a block finds the shortest vector, primal and dual") {
  engine::Run run({.threads = 1});
  Random random(83);
  constexpr int size = 4;
  constexpr int choices = 9;
  for (int round = 0; round < scaled_down(40); ++round) {
    const bool dual = round % 2 == 1;
    kernels::BasisBlock block{Reals(size), std::vector(size, Reals(size))};
    for (int j = 0; j < size; ++j) {
      block.squares[j] = static_cast<double>(random.between(70, 100)) * std::pow(0.7, j);
      for (int i = 0; i < j; ++i)
        block.mu[j][i] = static_cast<double>(random.between(-50, 50)) / 101;
    }
    double shortest = HUGE_VAL;
    for (int code = 0; code < choices * choices * choices * choices; ++code) {
      Reals x;
      for (int rest = code; x.size() < size; rest /= choices) x.push_back(rest % choices - 4);
      if (const double length = squared_length(block, x, dual); length > 0)
        shortest = std::min(shortest, length);
    }
    const Reals found = shortest_in_block(block, dual, 1.001, run).coefficients;
    CHECK(std::abs(squared_length(block, found, dual) / shortest - 1) < 1e-9);
  }
}

}  // namespace sumforge::testing

#endif
