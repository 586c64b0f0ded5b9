#include "kernels/lists/lattice/rounds.hpp"

#include <cmath>

#include "kernels/lists/lattice/pruning.hpp"
#include "kernels/lists/lattice/tree_size.hpp"

namespace sumforge::kernels {
namespace {

// The blocks grow after each round while they are quick. From then on they grow only after a round
// that took less than `growth_share` of all so far.
constexpr std::size_t first_block = 12;
constexpr std::size_t block_growth = 2;
constexpr std::size_t last_quick_block = 30;
constexpr double growth_share = 0.15;

// The search for matches takes this many times as long as a tour.
constexpr double search_per_tour = 2;

// There are at first so many bases. Their number doubles whenever each has had `steps_per_lane`
// times their number, so a search that lasts minutes keeps many cores busy.
constexpr std::size_t first_lanes = 2;
constexpr std::size_t most_lanes = 64;
constexpr double steps_per_lane = 4e8;

// Returns the vectors' coordinates, less those of the last sums that are zero in all of them.
std::vector<Reals> coordinates_of(const Embedding& embedding, const Basis& basis) {
  std::vector<Reals> vectors;
  for (const LatticePoint& point : basis) vectors.push_back(embedding.rounded_coordinates(point));
  drop_zero_coordinates(vectors, embedding.groups().size());
  return vectors;
}

// No point of the cube is farther from zero than its corners are. The target's distance from the
// span of the other vectors takes the same part of that from every match.
double squared_radius(const FloatBasis& basis) {
  constexpr double rounding_margin = 1e-6;
  return static_cast<double>(basis.coordinates()) + rounding_margin - basis.target_square();
}

double walk_nodes(const FloatBasis& basis) {
  return TreeSize(basis.heights(), basis.coordinates(), basis.target_square()).all();
}

}  // namespace

ReductionRounds::ReductionRounds(const Embedding& embedding, const Basis& basis,
                                 bool looks_for_matches, Supervisor& supervisor)
    : embedding_(embedding),
      looks_for_matches_(looks_for_matches),
      supervisor_(supervisor),
      best_(coordinates_of(embedding, basis), supervisor),
      least_walk_nodes_(walk_nodes(best_)),
      lanes_(looks_for_matches ? first_lanes : 1, {best_, true}),
      block_(first_block),
      tour_steps_(best_.steps()),
      round_steps_(tour_steps_) {
  lanes_[0].is_a_copy = false;
}

bool ReductionRounds::goes_on() const {
  return best_.vectors().size() > 2 && squared_radius(best_) > 0 &&
         spent_ + round_steps_ <
             reduction_share(looks_for_matches_) * least_walk_nodes_ * lattice_node_steps;
}

void ReductionRounds::run(std::size_t part) {
  Lane& lane = lanes_[part];
  const double before = lane.basis.steps();
  if (std::exchange(lane.is_a_copy, false)) {
    std::mt19937_64 random(part);
    lane.basis.perturb(random);
  }
  // Dual tours shorten the walk most. Primal ones between them change the basis more, which gives
  // the searches more new ground.
  lane.basis.tour(block_, block_ < last_quick_block || round_ % 2 == 1);
  lane.tour_steps = lane.basis.steps() - before;
  lane.walk_nodes = walk_nodes(lane.basis);
  if (looks_for_matches_) lane.search_steps = look_for_matches(lane, search_per_tour * tour_steps_);
}

// Returns the steps that it took.
double ReductionRounds::look_for_matches(Lane& lane, double steps) {
  // The estimate of a tree can be far too low, as where the values have a structure.
  constexpr double most_overrun = 4;
  const FloatBasis& basis = lane.basis;
  const double nodes = steps / enumeration_node_steps;
  // Only about half of the levels reach the full width.
  const std::size_t levels = basis.vectors().size() - 1;
  const Reals bounds = bounds_for_width(basis.triangle(), squared_radius(basis),
                                        2 * nodes / static_cast<double>(levels));
  const auto check = [&](const Reals& coefficients) {
    Reals point = basis.vectors().back();
    for (std::size_t i = 0; i < coefficients.size(); ++i)
      add_multiple(point, coefficients[i], basis.vectors()[i]);
    if (std::vector<Length> uses = embedding_.uses_at(point); embedding_.is_solution(uses))
      lane.matches.push_back(std::move(uses));
    return static_cast<double>(point.size() * coefficients.size()) / 3 / enumeration_node_steps;
  };
  const double visited =
      visit_near_target(basis.triangle(), bounds, most_overrun * nodes, check, supervisor_);
  return visited * enumeration_node_steps + pruning_steps(levels);
}

std::vector<std::vector<Length>> ReductionRounds::close_round() {
  std::vector<std::vector<Length>> matches;
  round_steps_ = tour_steps_ = 0;
  const auto lanes = static_cast<double>(lanes_.size());
  for (Lane& lane : lanes_) {
    round_steps_ += lane.tour_steps + lane.search_steps;
    tour_steps_ += lane.tour_steps / lanes;
    std::ranges::move(std::exchange(lane.matches, {}), std::back_inserter(matches));
    if (lane.walk_nodes >= least_walk_nodes_) continue;
    least_walk_nodes_ = lane.walk_nodes;
    best_ = lane.basis;
  }
  spent_ += round_steps_;
  ++round_;
  if (block_ < last_quick_block || round_steps_ < growth_share * spent_) block_ += block_growth;
  if (looks_for_matches_ && lanes_.size() < most_lanes && spent_ > steps_per_lane * lanes * lanes) {
    lanes_.resize(2 * lanes_.size(), {best_, true});
    round_steps_ *= 2;
  }
  return matches;
}

Basis ReductionRounds::best_basis() const {
  Basis basis;
  for (const Reals& vector : best_.vectors()) {
    const std::vector<Length> uses = embedding_.uses_at(vector);
    basis.emplace_back(uses.begin(), uses.end());
  }
  return basis;
}

}  // namespace sumforge::kernels
