#include "kernels/lists/lattice/lattice.hpp"

#include "kernels/lists/lattice/forecast.hpp"
#include "kernels/lists/lattice/reduction.hpp"
#include "kernels/lists/lattice/splitter.hpp"

namespace sumforge::kernels {
namespace {

// The reduced basis, and the way back from coefficients to subsets.
class ReducedLattice {
 public:
  ReducedLattice(std::shared_ptr<const ReducedProblem> reduced, Supervisor& supervisor)
      : reduced_(std::move(reduced)), embedding_(*reduced_) {
    Basis basis = reduced_basis(embedding_, supervisor);
    frame_ = Frame(drop_unused_vectors(embedding_, basis));
    for (const LatticePoint& point : basis) {
      // The coefficients' products with these must not overflow.
      if (!std::ranges::all_of(point, &mpz_class::fits_sint_p))
        throw std::range_error("the basis is too long for 'lattice'; try 'mitm'");
      for (const mpz_class& uses : point) uses_.push_back(uses.get_si());
    }
  }

  const Frame& frame() const { return frame_; }

  void list(const std::vector<LatticePath>& paths, const Simd& simd, Emitter& out) const {
    std::vector<Length> point(embedding_.groups().size() + 1);
    const LatticeWalk::PointSink sink = [&](std::span<const float> coefficients) {
      combine(coefficients, point);
      if (point.back() == 1 && embedding_.is_solution(point)) emit(point, out);
      out.work(point.size());
    };
    LatticeWalk walk(frame_, simd);
    for (const LatticePath& path : paths) walk.walk(path, sink, out);
  }

 private:
  // The point, or its mirror image if that is the one with a positive t.
  void combine(std::span<const float> coefficients, std::span<Length> point) const {
    std::ranges::fill(point, 0);
    for (std::size_t k = 0; k < coefficients.size(); ++k) {
      const auto coefficient = static_cast<Length>(coefficients[k]);
      for (std::size_t i = 0; coefficient != 0 && i < point.size(); ++i)
        point[i] += coefficient * uses_[k * point.size() + i];
    }
    if (point.back() < 0) std::ranges::transform(point, point.begin(), std::negate());
  }

  void emit(std::span<const Length> uses, Emitter& out) const {
    const std::span subset(out.next(), reduced_->words());
    std::ranges::copy(reduced_->base, subset.begin());
    for (std::size_t i = 0; const ItemGroup& group : embedding_.groups())
      group.flip(subset, uses[i++]);
    out.commit(1);
  }

  std::shared_ptr<const ReducedProblem> reduced_;
  Embedding embedding_;
  Frame frame_;
  /// The basis, end to end.
  std::vector<Length> uses_;
};

SolverWork start_lattice(const ReducedPointer& reduced, const SolverCost& /*forecast*/,
                         const SolverContext& context) {
  struct State {
    std::optional<ReducedLattice> lattice;
    std::optional<LatticeSplitter> splitter;
  };
  const auto state = std::make_shared<State>();
  const auto reduce = [state, reduced, &supervisor = context.supervisor](std::size_t) {
    state->splitter.emplace(state->lattice.emplace(reduced, supervisor).frame());
  };
  const auto next_job = [state, &simd = context.simd]() -> std::optional<Job> {
    if (state->splitter->is_done()) return std::nullopt;
    LatticeSplitter::Part part = state->splitter->next_part();
    const Frame& frame = state->lattice->frame();
    return Job{[state, &simd, paths = std::move(part.paths)](unsigned /*worker*/, Emitter& out) {
                 state->lattice->list(paths, simd, out);
               },
               LatticeWalk::bytes(frame.rank(), frame.coordinates()), part.share};
  };
  return {{{1, reduce}}, next_job};
}

}  // namespace

const ListSolver lattice_search{.name = "lattice",
                                .forecast = forecast_lattice,
                                .start = start_lattice,
                                .step_cost = lattice_node_steps,
                                .meets_further_sums = true,
                                .niche = ListSolver::Niche::hard};

}  // namespace sumforge::kernels
