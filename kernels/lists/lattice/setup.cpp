#include "kernels/lists/lattice/setup.hpp"

#include "kernels/lists/lattice/reduction.hpp"

namespace sumforge::kernels {
namespace {

constexpr int hexadecimal = 16;

// Returns the points with `convert` applied to each of their entries.
template <class To, class From, class Convert>
std::vector<std::vector<To>> converted(const std::vector<std::vector<From>>& points,
                                       Convert convert) {
  std::vector<std::vector<To>> all;
  for (const std::vector<From>& point : points)
    std::ranges::transform(point, std::back_inserter(all.emplace_back()), convert);
  return all;
}

// The products of the walk's coefficients with these entries must not overflow.
Length as_short_entry(const mpz_class& entry) {
  if (!entry.fits_sint_p())
    throw std::range_error("the basis is too long for 'lattice'; try 'mitm'");
  return entry.get_si();
}

}  // namespace

LatticeSetup::LatticeSetup(const Embedding& embedding, const SolverContext& context)
    : embedding_(embedding),
      supervisor_(context.supervisor),
      journal_(context.journal / "lattice"),
      rounds_(embedding, context.looks_ahead, context.supervisor) {}

void LatticeSetup::start() {
  if (journal_.find("finished", history_, basis_)) {
    phase_ = Phase::finished;
  } else if (journal_.find("rounds", history_, unused_, rounds_)) {
    for (const Round& round : history_) seen_.insert(round.matches.begin(), round.matches.end());
    phase_ = Phase::in_rounds;
  } else if (const std::optional<SplitBasis> split = reduced_basis(embedding_, supervisor_)) {
    unused_ = converted<std::string>(
        split->unused, [](const mpz_class& entry) { return entry.get_str(hexadecimal); });
    rounds_.start_from(split->used);
    phase_ = Phase::in_rounds;
    record();
  } else {
    phase_ = Phase::finished;
    record();
  }
}

// An entry has the history too, so that a checkpoint never has one without the other.
void LatticeSetup::record() const {
  if (phase_ == Phase::in_rounds) return journal_.record("rounds", history_, unused_, rounds_);
  journal_.record("finished", history_, basis_);
  journal_.forget("rounds");
}

BuildSteps LatticeSetup::next_round() {
  const auto close = [this, forecast = next_round_steps()](std::size_t) {
    Round& round = history_.emplace_back(Round{forecast});
    for (std::vector<Length>& uses : rounds_.close_round()) {
      if (seen_.insert(uses).second) round.matches.push_back(std::move(uses));
    }
    record();
  };
  BuildSteps steps = rounds_.next_round();
  steps.push_back({1, close});
  return steps;
}

OrthogonalBasis LatticeSetup::finish() {
  if (phase_ == Phase::finished)
    return {embedding_,
            converted<mpz_class>(basis_, [](Length entry) { return mpz_class(entry); })};
  Basis best = rounds_.best_basis();
  const auto parse = [](const std::string& entry) { return mpz_class(entry, hexadecimal); };
  require_whole_lattice({best, converted<mpz_class>(unused_, parse)}, supervisor_);
  if (!has_target_last(best))
    throw std::range_error("the reduction for 'lattice' has lost its target; try 'mitm'");
  OrthogonalBasis orthogonal = drop_unused_vectors(embedding_, best);
  // The target is dropped too if no point of the cube uses it.
  if (has_target_last(best)) basis_ = converted<Length>(best, as_short_entry);
  phase_ = Phase::finished;
  record();
  return orthogonal;
}

}  // namespace sumforge::kernels
