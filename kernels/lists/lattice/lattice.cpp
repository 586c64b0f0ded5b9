#include "kernels/lists/lattice/lattice.hpp"

#include "kernels/lists/lattice/forecast.hpp"
#include "kernels/lists/lattice/setup.hpp"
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
        setup_(embedding_, context),
        written_(reduced_->words()) {}

  SolverWork start() {
    return before_next_round({{1, [this](std::size_t) { setup_.start(); }}}, 0);
  }

 private:
  // The work holds this search, and the search holds no work.
  SolverWork before_next_round(BuildSteps steps, double setup_steps) {
    const auto self = shared_from_this();
    return {std::move(steps), [self] { return self->new_matches(); },
            [self] { return self->next_work(); }, setup_steps};
  }

  // Returns a job for the latest round's matches that are not yet written, if there are any.
  std::optional<Job> new_matches() {
    if (rounds_ == 0) return std::nullopt;
    Mask subsets;
    Mask subset(reduced_->words());
    for (const std::vector<Length>& uses : setup_.history()[rounds_ - 1].matches) {
      write_subset(uses, subset);
      if (written_.contains(subset)) continue;
      written_.add(subset);
      subsets.insert(subsets.end(), subset.begin(), subset.end());
    }
    if (subsets.empty()) return std::nullopt;
    return Job{[subsets = std::move(subsets)](unsigned /*worker*/, Emitter& out) {
      for (std::size_t first = 0; first < subsets.size(); first += out.words())
        out.emit(MaskView(subsets).subspan(first, out.words()));
    }};
  }

  SolverWork next_work() {
    if (rounds_ < setup_.history().size())
      return before_next_round({}, setup_.history()[rounds_++].steps);
    if (!setup_.goes_on()) return walk();
    ++rounds_;
    return before_next_round(setup_.next_round(), setup_.next_round_steps());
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
    const OrthogonalBasis orthogonal = setup_.finish();
    if (setup_.basis().empty()) return;
    frame_ = Frame(orthogonal);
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
        point[i] += coefficient * setup_.basis()[k][i];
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
  LatticeSetup setup_;
  /// So many rounds have begun, and these of their matches have been given to jobs.
  std::size_t rounds_ = 0;
  SubsetSet written_;
  Frame frame_;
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
                                .saves_setup = true,
                                .niche = ListSolver::Niche::hard};

}  // namespace sumforge::kernels
