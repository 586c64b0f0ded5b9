#include "kernels/lists/lattice/reduction.hpp"

#include <fplll.h>

#include "kernels/lists/lattice/block_search.hpp"
#include "kernels/lists/lattice/orthogonal.hpp"
#include "kernels/lists/lattice/tree_size.hpp"
#include "kernels/lists/lattice/unimodular.hpp"
#include "kernels/poll_timer.hpp"

namespace sumforge::kernels {
namespace {

// Fractional coordinates are rounded to so many parts of one. The reduction does not need them
// exact.
constexpr long parts_of_one = 4096;
// Block reduction works in machine integers and doubles, which hold entries of this size exactly.
constexpr long greatest_entry = 1L << 45;

// LLL gets the sums from their highest bits down, about so many at a time in all, which keeps its
// numbers short. Fewer make more rounds, each of them shorter.
constexpr std::size_t bits_per_round = 40;

// The sizes of the blocks. Those up to the last primal one shorten the first vectors. The others
// work on the dual basis, which lengthens the last Gram-Schmidt vectors, where the walk begins.
constexpr int first_block = 10;
constexpr int last_primal_block = 22;
constexpr int last_block = 44;
constexpr int block_growth = 2;
// What a block costs, in steps: for each pair of vectors, and for each node of its enumeration.
constexpr double block_steps_per_pair = 20;
constexpr double block_node_steps = 25;

// Less than this would not pay for a first tour.
constexpr double least_budget = 1e6;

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

  double one() const { return static_cast<double>(one_); }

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

  /// The divisions here are exact unless fplll has overflowed. Either way the result is some
  /// lattice points, and reduced_basis() proves in the end that they are a basis.
  template <class Entry>
  Basis basis_of(const fplll::ZZ_mat<Entry>& matrix) const {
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

// fplll's own driver, which cannot be stopped, is the last resort.
void reduce_by_lll(fplll::ZZ_mat<mpz_t>& matrix, Supervisor& supervisor) {
  if (try_lll<double>(matrix, supervisor)) return;
#ifdef FPLLL_WITH_LONG_DOUBLE
  if (try_lll<long double>(matrix, supervisor)) return;
#endif
  fplll::lll_reduction(matrix);
}

// BKZ from fplll's parts. Its own driver cannot be stopped, and hands the enumeration to a pool of
// threads that the whole process shares.
class BlockReducer {
 public:
  explicit BlockReducer(fplll::ZZ_mat<long>& matrix)
      : rank_(matrix.get_rows()),
        gso_(matrix, no_transform_, no_transform_, fplll::GSO_DEFAULT),
        lll_(gso_, fplll::LLL_DEF_DELTA, fplll::LLL_DEF_ETA, fplll::LLL_DEFAULT),
        parameters_(2, strategies_),
        bkz_(gso_, lll_, parameters_) {}

  double steps() const { return steps_; }

  /// False if doubles were not exact enough. The basis is then still one of the same lattice.
  bool tour(int block, bool dual, Supervisor& supervisor) {
    if (!lll_.lll()) return false;
    for (int step = 0; step + 1 < rank_; ++step) {
      supervisor.poll();
      const int size = std::min(block, rank_ - step);
      if (!reduce_block(dual ? rank_ - step - size : step, size, dual, supervisor)) return false;
    }
    return lll_.lll();
  }

  std::vector<double> heights(double one) {
    gso_.update_gso();
    std::vector<double> all(rank_);
    for (int i = 0; i < rank_; ++i) all[i] = std::sqrt(gso_.get_r_exp(i, i).get_d()) / one;
    return all;
  }

 private:
  using Integer = fplll::Z_NR<long>;
  using Real = fplll::FP_NR<double>;

  BasisBlock block_at(int first, int size) {
    BasisBlock block{Reals(size), std::vector(size, Reals(size))};
    for (int j = 0; j < size; ++j) {
      block.squares[j] = gso_.get_r_exp(first + j, first + j).get_d();
      for (int i = 0; i < j; ++i) block.mu[j][i] = gso_.get_mu_exp(first + j, first + i).get_d();
    }
    return block;
  }

  bool reduce_block(int first, int size, bool dual, Supervisor& supervisor) {
    if (!lll_.lll(0, 0, first + size)) return false;
    const auto [coefficients, nodes] =
        shortest_in_block(block_at(first, size), dual, fplll::LLL_DEF_DELTA, supervisor);
    steps_ += block_steps_per_pair * rank_ * rank_ + block_node_steps * nodes;
    if (!coefficients.empty())
      bkz_.svp_postprocessing(first, size, {coefficients.begin(), coefficients.end()}, dual);
    return true;
  }

  int rank_;
  double steps_ = 0;
  fplll::ZZ_mat<long> no_transform_;
  fplll::MatGSO<Integer, Real> gso_;
  fplll::LLLReduction<Integer, Real> lll_;
  std::vector<fplll::Strategy> strategies_;
  fplll::BKZParam parameters_;
  fplll::BKZReduction<Integer, Real> bkz_;
};

// Nothing if an entry is too large.
std::optional<fplll::ZZ_mat<long>> in_machine_integers(const fplll::ZZ_mat<mpz_t>& matrix) {
  fplll::ZZ_mat<long> small(matrix.get_rows(), matrix.get_cols());
  for (int row = 0; row < matrix.get_rows(); ++row) {
    for (int column = 0; column < matrix.get_cols(); ++column) {
      if (mpz_cmpabs_ui(matrix(row, column).get_data(), greatest_entry) > 0) return std::nullopt;
      small(row, column) = matrix(row, column).get_si();
    }
  }
  return small;
}

// Tours with growing blocks. One can make the tree larger, so the best basis is kept.
void reduce_by_blocks(Basis& basis, const OrthogonalBasis& orthogonal, const Rounding& rounding,
                      Supervisor& supervisor) {
  const std::size_t coordinates = orthogonal.vectors[0].size();
  std::vector<double> heights(basis.size());
  for (std::size_t i = 0; i < heights.size(); ++i)
    heights[i] = dot(orthogonal.vectors[i], orthogonal.directions[i]);
  double least_nodes = TreeSize(heights, coordinates).all();
  const auto budget = [&] { return reduction_share * least_nodes * lattice_node_steps; };
  if (budget() < least_budget) return;

  auto matrix = in_machine_integers(rounding.matrix_of(basis));
  if (!matrix) return;
  BlockReducer reducer(*matrix);
  double last_tour = 0;
  for (int block = first_block; block <= last_block && reducer.steps() + last_tour < budget();
       block += block_growth) {
    const double before = reducer.steps();
    if (!reducer.tour(block, block > last_primal_block, supervisor)) return;
    last_tour = reducer.steps() - before;
    const double nodes = TreeSize(reducer.heights(rounding.one()), coordinates).all();
    if (nodes >= least_nodes) continue;
    least_nodes = nodes;
    basis = rounding.basis_of(*matrix);
  }
}

}  // namespace

Basis reduced_basis(const Embedding& embedding, Supervisor& supervisor) {
  const Rounding rounding(embedding);
  Basis basis = embedding.unit_basis();
  const std::size_t step =
      bits_per_round / std::max<std::size_t>(embedding.columns().size(), 1) + 1;
  auto cut_bits = static_cast<std::size_t>(rounding.matrix_of(basis).get_max_exp());
  do {
    cut_bits -= std::min(cut_bits, step);
    fplll::ZZ_mat<mpz_t> matrix = rounding.matrix_of(basis, cut_bits);
    reduce_by_lll(matrix, supervisor);
    basis = rounding.basis_of(matrix);
    supervisor.poll();
  } while (cut_bits > 0);
  Basis unused;
  const OrthogonalBasis orthogonal = drop_unused_vectors(embedding, basis, &unused);
  if (basis.size() > 1) reduce_by_blocks(basis, orthogonal, rounding, supervisor);
  basis.insert(basis.end(), unused.begin(), unused.end());
  if (!is_unimodular(basis, supervisor))
    throw std::range_error("the reduction for 'lattice' has lost part of the lattice; try 'mitm'");
  return basis;
}

std::string reducer_version() {
  return "fplll " + std::to_string(FPLLL_MAJOR_VERSION) + '.' +
         std::to_string(FPLLL_MINOR_VERSION) + '.' + std::to_string(FPLLL_MICRO_VERSION);
}

}  // namespace sumforge::kernels
