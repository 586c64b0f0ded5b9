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
// Each search is cut into parts of at least this many steps, for other threads to take.
constexpr double least_search_part_steps = 5e5;
constexpr double most_search_parts = 32;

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

void ReductionRounds::start_from(const Basis& basis) {
  best_ = FloatBasis(coordinates_of(embedding_, basis), supervisor_);
  least_walk_nodes_ = walk_nodes(best_);
  lanes_.assign(looks_for_matches_ ? first_lanes : 1, {best_, true});
  lanes_[0].is_a_copy = false;
  block_ = first_block;
  round_steps_ = tour_steps_ = best_.steps();
}

bool ReductionRounds::goes_on() const {
  return best_.vectors().size() > 2 && squared_radius(best_) > 0 &&
         spent_ + round_steps_ <
             reduction_share(looks_for_matches_) * least_walk_nodes_ * lattice_node_steps;
}

BuildSteps ReductionRounds::next_round() {
  BuildSteps steps{{lanes_.size(), [this](std::size_t index) { make_tour(index); }}};
  if (!looks_for_matches_) return steps;
  const auto parts = static_cast<std::size_t>(
      std::clamp(search_per_tour * tour_steps_ / least_search_part_steps, 1.0, most_search_parts));
  searches_.resize(lanes_.size() * parts);
  steps.push_back(
      {searches_.size(), [this, parts](std::size_t index) {
         searches_[index] = look_for_matches(lanes_[index / parts], {index % parts, parts});
       }});
  return steps;
}

double ReductionRounds::search_nodes() const {
  return search_per_tour * tour_steps_ / enumeration_node_steps;
}

void ReductionRounds::make_tour(std::size_t index) {
  Lane& lane = lanes_[index];
  const double before = lane.basis.steps();
  if (std::exchange(lane.is_a_copy, false)) {
    std::mt19937_64 random(index);
    lane.basis.perturb(random, supervisor_);
  }
  // Dual tours shorten the walk most. Primal ones between them change the basis more, which gives
  // the searches more new ground.
  lane.basis.tour(block_, block_ < last_quick_block || round_ % 2 == 1, supervisor_);
  lane.tour_steps = lane.basis.steps() - before;
  lane.walk_nodes = walk_nodes(lane.basis);
  if (!looks_for_matches_) return;
  // Only about half of the levels reach the full width.
  const double width = 2 * search_nodes() / static_cast<double>(lane.basis.vectors().size() - 1);
  lane.bounds = bounds_for_width(lane.basis.triangle(), squared_radius(lane.basis), width);
}

ReductionRounds::Search ReductionRounds::look_for_matches(const Lane& lane, SearchPart part) const {
  // The estimate of a tree can be far too low, as where the values have a structure.
  constexpr double most_overrun = 4;
  const FloatBasis& basis = lane.basis;
  Search search;
  const auto check = [&](const Reals& coefficients) {
    Reals point = basis.vectors().back();
    for (std::size_t i = 0; i < coefficients.size(); ++i)
      add_multiple(point, coefficients[i], basis.vectors()[i]);
    if (std::vector<Length> uses = embedding_.uses_at(point); embedding_.is_solution(uses))
      search.matches.push_back(std::move(uses));
    return static_cast<double>(point.size() * coefficients.size()) / 3 / enumeration_node_steps;
  };
  const double most_nodes = most_overrun * search_nodes() / static_cast<double>(part.count);
  search.steps = enumeration_node_steps * visit_near_target(basis.triangle(), lane.bounds, part,
                                                            most_nodes, check, supervisor_);
  return search;
}

std::vector<std::vector<Length>> ReductionRounds::close_round() {
  std::vector<std::vector<Length>> matches;
  round_steps_ = tour_steps_ = 0;
  const auto lanes = static_cast<double>(lanes_.size());
  for (Search& search : std::exchange(searches_, {})) {
    round_steps_ += search.steps;
    std::ranges::move(search.matches, std::back_inserter(matches));
  }
  for (Lane& lane : lanes_) {
    round_steps_ += lane.tour_steps + pruning_steps(lane.bounds.size());
    tour_steps_ += lane.tour_steps / lanes;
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
