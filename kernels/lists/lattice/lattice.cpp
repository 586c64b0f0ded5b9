#include "kernels/lists/lattice/lattice.hpp"

#include "kernels/lists/lattice/forecast.hpp"
#include "kernels/lists/lattice/reduction.hpp"
#include "kernels/lists/lattice/rounds.hpp"
#include "kernels/lists/lattice/splitter.hpp"
#include "kernels/lists/model/subset_set.hpp"

namespace sumforge::kernels {
namespace {

// The search goes through three phases: LLL, the rounds of reduction, and the complete walk. Each
// round is a SolverWork of its own, whose one job writes the new matches.
class LatticeSearch : public std::enable_shared_from_this<LatticeSearch> {
 public:
  LatticeSearch(ReducedPointer reduced, const SolverContext& context)
      : reduced_(std::move(reduced)),
        context_(context),
        embedding_(*reduced_),
        written_(reduced_->words()) {}

  SolverWork start() {
    const auto reduce = [this](std::size_t) {
      split_ = reduced_basis(embedding_, context_.supervisor);
      if (split_)
        rounds_.emplace(embedding_, split_->used, context_.looks_ahead, context_.supervisor);
    };
    return before_next_round({{1, reduce}});
  }

 private:
  // The work holds this search, and the search holds no work.
  SolverWork before_next_round(BuildSteps steps) {
    const auto write_new_matches = [self = shared_from_this()]() -> std::optional<Job> {
      if (self->unwritten_.empty()) return std::nullopt;
      return Job{
          [subsets = std::exchange(self->unwritten_, {})](unsigned /*worker*/, Emitter& out) {
            for (std::size_t first = 0; first < subsets.size(); first += out.words())
              out.emit(MaskView(subsets).subspan(first, out.words()));
          }};
    };
    return {std::move(steps), write_new_matches,
            [self = shared_from_this()] { return self->next_work(); }};
  }

  std::optional<SolverWork> next_work() {
    if (!rounds_) return std::nullopt;
    if (!rounds_->goes_on() || written_.size() * reduced_->words() > most_early_words)
      return walk();
    const auto run = [this](std::size_t part) { rounds_->run(part); };
    const auto close = [this](std::size_t) {
      Mask subset(reduced_->words());
      for (const std::vector<Length>& uses : rounds_->close_round()) {
        write_subset(uses, subset);
        if (written_.contains(subset)) continue;
        written_.add(subset);
        unwritten_.insert(unwritten_.end(), subset.begin(), subset.end());
      }
    };
    SolverWork round = before_next_round({{rounds_->parts(), run}, {1, close}});
    round.setup_steps = rounds_->next_steps();
    return round;
  }

  SolverWork walk() {
    const auto next_job = [self = shared_from_this()]() -> std::optional<Job> {
      if (!self->splitter_ || self->splitter_->is_done()) return std::nullopt;
      LatticeSplitter::Part part = self->splitter_->next_part();
      return Job{[self, paths = std::move(part.paths)](unsigned /*worker*/, Emitter& out) {
                   self->list(paths, out);
                 },
                 LatticeWalk::bytes(self->frame_.rank(), self->frame_.coordinates()), part.share};
    };
    return {.tables = {{1, [this](std::size_t) { prepare_walk(); }}},
            .search = next_job,
            .setup_steps = frame_steps(embedding_.groups().size())};
  }

  void prepare_walk() {
    Basis basis = rounds_->best_basis();
    rounds_.reset();
    require_whole_lattice({basis, split_->unused}, context_.supervisor);
    if (!has_target_last(basis))
      throw std::range_error("the reduction for 'lattice' has lost its target; try 'mitm'");
    const OrthogonalBasis orthogonal = drop_unused_vectors(embedding_, basis);
    if (!has_target_last(basis)) return;  // no point of the cube uses the target
    frame_ = Frame(orthogonal);
    for (const LatticePoint& point : basis) {
      // The coefficients' products with these must not overflow.
      if (!std::ranges::all_of(point, &mpz_class::fits_sint_p))
        throw std::range_error("the basis is too long for 'lattice'; try 'mitm'");
      for (const mpz_class& uses : point) uses_.push_back(uses.get_si());
    }
    splitter_.emplace(frame_);
  }

  void list(const std::vector<LatticePath>& paths, Emitter& out) const {
    std::vector<Length> point(embedding_.groups().size() + 1);
    const LatticeWalk::PointSink sink = [&](std::span<const float> coefficients) {
      combine(coefficients, point);
      out.work(point.size());
      if (!embedding_.is_solution(point)) return;
      const std::span subset(out.next(), reduced_->words());
      write_subset(point, subset);
      if (!written_.contains(subset)) out.commit(1);
    };
    LatticeWalk walk(frame_, context_.simd);
    for (const LatticePath& path : paths) walk.walk(path, sink, out);
  }

  void combine(std::span<const float> coefficients, std::span<Length> point) const {
    std::ranges::fill(point, 0);
    for (std::size_t k = 0; k < coefficients.size(); ++k) {
      const auto coefficient = static_cast<Length>(coefficients[k]);
      for (std::size_t i = 0; coefficient != 0 && i < point.size(); ++i)
        point[i] += coefficient * uses_[k * point.size() + i];
    }
  }

  void write_subset(std::span<const Length> uses, std::span<Word> subset) const {
    std::ranges::copy(reduced_->base, subset.begin());
    for (std::size_t i = 0; const ItemGroup& group : embedding_.groups())
      group.flip(subset, uses[i++]);
  }

  ReducedPointer reduced_;
  SolverContext context_;
  Embedding embedding_;
  std::optional<SplitBasis> split_;
  std::optional<ReductionRounds> rounds_;
  /// These are all the matches of the rounds, and those of them that no job has yet been given.
  SubsetSet written_;
  Mask unwritten_;

  Frame frame_;
  /// The walk's basis, end to end.
  std::vector<Length> uses_;
  std::optional<LatticeSplitter> splitter_;
};

SolverWork start_lattice(const ReducedPointer& reduced, const SolverCost& /*forecast*/,
                         const SolverContext& context) {
  return std::make_shared<LatticeSearch>(reduced, context)->start();
}

}  // namespace

const ListSolver lattice_search{.name = "lattice",
                                .forecast = forecast_lattice,
                                .start = start_lattice,
                                .step_cost = lattice_node_steps,
                                .meets_further_sums = true,
                                .niche = ListSolver::Niche::hard};

}  // namespace sumforge::kernels
