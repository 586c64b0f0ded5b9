// The steps of the lattice kernel's proof of completeness, against exact rational arithmetic.
#ifdef SUMFORGE_LATTICE

#include <numeric>
#include <set>

#include "catch.hpp"
#include "engine/planning/checked_query.hpp"
#include "kernels/lists/lattice/float_basis.hpp"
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

double squared_length(const kernels::Triangle& rows, const Reals& coefficients) {
  Reals point(rows.size());
  for (std::size_t i = 0; i < coefficients.size(); ++i)
    kernels::add_multiple(point, coefficients[i], rows[i]);
  return kernels::dot(point, point);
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
    Basis basis = reduced_basis(embedding, run).value().used;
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

TEST_CASE("without pruning, enumeration finds the shortest vector and all points near a target") {
  engine::Run run({.threads = 1});
  Random random(83);
  constexpr int size = 4;
  constexpr int choices = 13;
  constexpr double squared_radius = 150;
  for (int round = 0; round < scaled_down(20); ++round) {
    kernels::Triangle rows(size + 1, Reals(size + 1));
    for (int j = 0; j <= size; ++j) {
      rows[j][j] =
          j == size ? 0 : static_cast<double>(random.between(70, 100)) / 10 * std::pow(0.85, j);
      for (int i = 0; i < j; ++i)
        rows[j][i] = static_cast<double>(random.between(-50, 50)) / 101 * rows[i][i];
    }
    double shortest = HUGE_VAL;
    std::set<Reals> near;
    for (int code = 0; code < choices * choices * choices * choices; ++code) {
      Reals x;
      for (int rest = code; x.size() < size; rest /= choices) x.push_back(rest % choices - 6);
      if (const double length = squared_length(rows, x); length > 0)
        shortest = std::min(shortest, length);
      if (squared_length(rows, {x[0], x[1], x[2], x[3], 1}) <= squared_radius) near.insert(x);
    }
    const Reals bounds(size, squared_radius);
    const Reals found = kernels::shortest_in_block(rows, 0, bounds, run).coefficients;
    CHECK(std::abs(squared_length(rows, found) / shortest - 1) < 1e-9);
    std::set<Reals> visited;
    const auto visit = [&](const Reals& x) {
      CHECK(visited.insert(x).second);
      return 0.0;
    };
    for (std::size_t part = 0; part < 3; ++part)
      kernels::visit_near_target(rows, bounds, {part, 3}, HUGE_VAL, visit, run);
    CHECK(!near.empty());
    CHECK(visited == near);
  }
}

TEST_CASE("tours keep the lattice, and lengthen the last Gram-Schmidt vectors") {
  engine::Run run({.threads = 1});
  Random random(84);
  constexpr std::size_t size = 60;
  constexpr std::int64_t modulus = 10'000'000'019;
  // These are the points whose first coordinate is congruent to a linear form of the others.
  std::vector<Reals> vectors(size + 1, Reals(size + 1));
  Reals form;
  for (std::size_t i = 0; i <= size; ++i) {
    vectors[i][i] = 1;
    vectors[i][0] = form.emplace_back(i == 0 ? modulus : random.between(0, modulus - 1));
  }
  form[0] = -1;
  kernels::FloatBasis basis(vectors, run);
  const auto volume_from = [&](std::ptrdiff_t first) {
    const Reals heights = basis.heights();
    return std::reduce(heights.begin() + first, heights.end(), 1.0, std::multiplies());
  };
  const double last_after_lll = volume_from(size / 4);
  std::mt19937_64 dice(84);  // NOLINT(cert-msc32-c,cert-msc51-cpp): tests are seeded
  basis.perturb(dice, run);
  for (const bool is_dual : {false, true, false, true}) basis.tour(20, is_dual, run);
  CHECK(volume_from(size / 4) > last_after_lll);
  CHECK(std::abs(volume_from(0) / modulus - 1) < 1e-9);
  for (const Reals& vector : basis.vectors()) {
    CHECK(std::fmod(kernels::dot(vector, form), modulus) == 0);
    CHECK(vector.back() == (&vector == &basis.vectors().back() ? 1 : 0));
  }
}

}  // namespace sumforge::testing

#endif
