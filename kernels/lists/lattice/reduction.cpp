#include "kernels/lists/lattice/reduction.hpp"

#include <fplll.h>

#include "kernels/lists/lattice/float_basis.hpp"
#include "kernels/lists/lattice/unimodular.hpp"
#include "kernels/poll_timer.hpp"

namespace sumforge::kernels {
namespace {

// Fractional coordinates are rounded to so many parts of one. The reduction does not need them
// exact.
constexpr long parts_of_one = 4096;

// LLL gets the sums from their highest bits down, so many at a time, which keeps its numbers short.
// Fewer make more rounds, and more would be too much for doubles.
constexpr std::size_t bits_per_round = 16;
// Vectors of up to this length are reduced in doubles.
constexpr double greatest_float_length = 0x1p42;

// A basis as whole coordinates, from which its points can be read back exactly.
class Rounding {
 public:
  explicit Rounding(const Embedding& embedding) : embedding_(embedding) {
    const auto has_copies = [](const ItemGroup& group) { return group.copies > 1; };
    const auto is_range = [](const ItemColumn& column) { return column.sums.size() > 1; };
    if (std::ranges::any_of(embedding.groups(), has_copies) ||
        std::ranges::any_of(embedding.columns(), is_range))
      one_ = parts_of_one;
  }

  /// The sums' coordinates lose their lowest `cut_bits`.
  fplll::ZZ_mat<mpz_t> matrix_of(const Basis& basis, std::size_t cut_bits = 0) const {
    const std::vector<ItemGroup>& groups = embedding_.groups();
    fplll::ZZ_mat<mpz_t> matrix(static_cast<int>(basis.size()),
                                static_cast<int>(groups.size() + 1 + embedding_.columns().size()));
    for (int row = 0; row < matrix.get_rows(); ++row) {
      int column = 0;
      for (const mpq_class& coordinate : embedding_.coordinates(basis[row])) {
        const long scale =
            column < std::ssize(groups) ? per_use(groups[column]) * groups[column].copies : one_;
        const mpz_class whole(coordinate * scale);
        mpz_tdiv_q_2exp(matrix(row, column).get_data(), whole.get_mpz_t(),
                        column > std::ssize(groups) ? cut_bits : 0);
        ++column;
      }
    }
    return matrix;
  }

  /// The divisions here are exact, since the matrix has whole multiples of the points.
  Basis basis_of(const fplll::ZZ_mat<mpz_t>& matrix) const {
    const std::vector<ItemGroup>& groups = embedding_.groups();
    const auto size = static_cast<int>(groups.size());
    Basis basis(matrix.get_rows(), LatticePoint(groups.size() + 1));
    for (int row = 0; row < matrix.get_rows(); ++row) {
      const auto at = [&](int column) { return mpz_class(matrix(row, column).get_data()); };
      LatticePoint& point = basis[row];
      point.back() = at(size) / one_;
      for (int i = 0; i < size; ++i)
        point[i] = (at(i) / per_use(groups[i]) + groups[i].copies * point.back()) / 2;
    }
    return basis;
  }

 private:
  long per_use(const ItemGroup& group) const { return one_ / group.copies; }

  const Embedding& embedding_;
  long one_ = 1;
};

// fplll's Gram-Schmidt object, with a poll in the step that LLL repeats most. fplll has no other
// way to be stopped.
template <class Real>
class PollingGso final : public fplll::MatGSO<fplll::Z_NR<mpz_t>, Real> {
 public:
  using Base = fplll::MatGSO<fplll::Z_NR<mpz_t>, Real>;

  PollingGso(fplll::ZZ_mat<mpz_t>& matrix, fplll::ZZ_mat<mpz_t>& no_transform,
             Supervisor& supervisor)
      : Base(matrix, no_transform, no_transform, fplll::GSO_ROW_EXPO | fplll::GSO_OP_FORCE_LONG),
        row_work_(work_per_entry * static_cast<std::size_t>(matrix.get_cols())),
        timer_(supervisor) {}

  void row_addmul_we(int to, int from, const Real& factor, long exponent) override {
    timer_.add(row_work_);
    Base::row_addmul_we(to, from, factor, exponent);
  }

 private:
  static constexpr std::size_t work_per_entry = 8;

  std::size_t row_work_;
  PollTimer timer_;
};

// Returns false if this type was not exact enough. The matrix is then still a basis.
template <class Float>
bool try_lll(fplll::ZZ_mat<mpz_t>& matrix, Supervisor& supervisor) {
  using Real = fplll::FP_NR<Float>;
  fplll::ZZ_mat<mpz_t> no_transform;
  PollingGso<Real> gso(matrix, no_transform, supervisor);
  return fplll::LLLReduction<fplll::Z_NR<mpz_t>, Real>(gso, fplll::LLL_DEF_DELTA,
                                                       fplll::LLL_DEF_ETA, fplll::LLL_DEFAULT)
      .lll();
}

// This is about ten times as fast as LLL on GMP's integers. The sums' coordinates are divided by
// 2^cut_bits. Returns false, and leaves the basis as it was, if doubles are not exact enough.
bool try_lll_in_doubles(const Embedding& embedding, Basis& basis, std::size_t cut_bits,
                        Supervisor& supervisor) {
  std::vector<Reals> vectors;
  for (const LatticePoint& point : basis) {
    Reals& vector = vectors.emplace_back(embedding.rounded_coordinates(point));
    for (double& sum : std::span(vector).subspan(point.size()))
      sum = std::ldexp(sum, -static_cast<int>(cut_bits));
    if (one_norm(vector) > greatest_float_length) return false;
    vector.push_back(0);
  }
  // A FloatBasis keeps its last vector apart, so it gets one that is orthogonal to all the others.
  vectors.emplace_back(vectors[0].size()).back() = 1;
  try {
    vectors = FloatBasis(std::move(vectors), supervisor).vectors();
  } catch (const std::range_error&) {
    return false;
  }
  for (std::size_t i = 0; i < basis.size(); ++i)
    std::ranges::copy(embedding.uses_at(vectors[i]), basis[i].begin());
  return true;
}

// fplll's own driver, which cannot be stopped, is the last resort.
void reduce_by_lll(fplll::ZZ_mat<mpz_t>& matrix, Supervisor& supervisor) {
  if (try_lll<double>(matrix, supervisor)) return;
#ifdef FPLLL_WITH_LONG_DOUBLE
  if (try_lll<long double>(matrix, supervisor)) return;
#endif
  fplll::lll_reduction(matrix);
}

// Euclid's algorithm on the vectors' t leaves one vector whose t is their common factor, and that
// one is put last.
void gather_targets(Basis& basis) {
  const auto has_target = [](const LatticePoint& point) { return point.back() != 0; };
  auto first = basis.begin();
  while ((first = std::stable_partition(first, basis.end(), std::not_fn(has_target))) <
         basis.end() - 1) {
    std::iter_swap(std::ranges::min_element(
                       first, basis.end(), {},
                       [](const LatticePoint& point) { return mpz_class(abs(point.back())); }),
                   basis.end() - 1);
    const LatticePoint& least = basis.back();
    for (LatticePoint& point : std::span(first, basis.end() - 1)) {
      const mpz_class factor = point.back() / least.back();
      for (std::size_t i = 0; i < point.size(); ++i) point[i] -= factor * least[i];
    }
  }
  if (basis.back().back() > 0) return;
  for (mpz_class& entry : basis.back()) entry = -entry;
}

}  // namespace

std::optional<SplitBasis> reduced_basis(const Embedding& embedding, Supervisor& supervisor) {
  const Rounding rounding(embedding);
  Basis basis = embedding.unit_basis();
  auto cut_bits = static_cast<std::size_t>(rounding.matrix_of(basis).get_max_exp());
  do {
    cut_bits -= std::min(cut_bits, bits_per_round);
    supervisor.poll();
    if (try_lll_in_doubles(embedding, basis, cut_bits, supervisor)) continue;
    fplll::ZZ_mat<mpz_t> matrix = rounding.matrix_of(basis, cut_bits);
    reduce_by_lll(matrix, supervisor);
    basis = rounding.basis_of(matrix);
  } while (cut_bits > 0);
  SplitBasis split{std::move(basis)};
  drop_unused_vectors(embedding, split.used, &split.unused);
  if (!split.used.empty()) gather_targets(split.used);
  if (has_target_last(split.used)) return split;
  require_whole_lattice(std::move(split), supervisor);
  return std::nullopt;
}

void require_whole_lattice(SplitBasis split, Supervisor& supervisor) {
  std::ranges::move(split.unused, std::back_inserter(split.used));
  if (!is_unimodular(std::move(split.used), supervisor))
    throw std::range_error("the reduction for 'lattice' has lost part of the lattice; try 'mitm'");
}

bool has_target_last(const Basis& basis) {
  return !basis.empty() && basis.back().back() == 1 &&
         std::all_of(basis.begin(), basis.end() - 1,
                     [](const LatticePoint& point) { return point.back() == 0; });
}

std::string reducer_version() {
  return "fplll " + std::to_string(FPLLL_MAJOR_VERSION) + '.' +
         std::to_string(FPLLL_MINOR_VERSION) + '.' + std::to_string(FPLLL_MICRO_VERSION);
}

}  // namespace sumforge::kernels
