// The lattice's volume is known at once. The heights of a reduced basis fall by about a fixed
// ratio, as Schnorr's geometric series assumption has it, and together they give the size of the
// tree.
#include "kernels/lists/lattice/forecast.hpp"

#include "kernels/lists/lattice/orthogonal.hpp"
#include "kernels/lists/lattice/reduction.hpp"
#include "kernels/lists/lattice/rounds.hpp"
#include "kernels/lists/lattice/tree_size.hpp"
#include "kernels/lists/lattice/walk.hpp"

namespace sumforge::kernels {
namespace {

// Beyond these, doubles would not do for the reduction, nor floats for the coefficients. No walk of
// so many groups would end anyway.
constexpr std::size_t most_groups = 256;
constexpr std::size_t most_lattice_columns = 256;
constexpr Length most_lattice_copies = 255;
// The target, the problem's own sum and its length take a coordinate each too.
static_assert(most_groups + most_lattice_columns + 3 <= most_coordinates);

// These four were fitted to random lists. This is the ratio of neighbouring heights.
constexpr double height_ratio = 1.0275;
// With g groups, LLL takes this times g^3 for each bit of the volume, the bounds and the frame take
// this times g^3, and checking a point takes this times g^2.
constexpr double lll_steps = 0.8;
constexpr double frame_steps_per_cube = 50;
constexpr double point_steps = 1.5;

// The rounds find their first matches about this many times as fast as the complete walk does.
constexpr double early_advantage = 200;

// The volume is worked out for so many numbers of the lightest groups.
constexpr std::size_t forecast_sizes = 16;

struct Shape {
  std::size_t rank;
  std::size_t coordinates;
  double log_volume = 0;
};

// Returns the shape of the points that use only the lightest `size` groups, and perhaps the target.
// A sum is a linear form in the first coordinates. The volume grows by the length of each form that
// those before it leave. An exact sum takes a dimension away, and a range adds a coordinate.
Shape shape_of(const Embedding& embedding, std::size_t size, bool has_target) {
  const std::vector<ItemGroup>& groups = embedding.groups();
  Shape shape{size + (has_target ? 1 : 0), size + 1};
  for (std::size_t i = 0; i < size; ++i)
    shape.log_volume += std::log(2 / static_cast<double>(groups[i].copies));
  std::vector<Reals> directions;
  for (const auto& [weights, sums, reach] : embedding.columns()) {
    Reals form(size + 1 + embedding.columns().size());
    Sum twice_offset = -(sums.lo + sums.hi);
    Sum factor = has_target ? sums.lo : 0;
    for (std::size_t i = 0; i < size; ++i) {
      form[i] = static_cast<double>(weights[i] * groups[i].copies);
      twice_offset += weights[i] * groups[i].copies;
      if (factor != 1) factor = gcd(factor, weights[i]);
    }
    if (has_target) form[size] = static_cast<double>(twice_offset);
    const bool is_exact = sums.size() <= 1;
    const auto unit = static_cast<double>(is_exact ? 2 * factor : sums.hi - sums.lo);
    if (!is_exact) form[shape.coordinates++] = unit;
    const double whole = std::sqrt(dot(form, form));
    for (const Reals& direction : directions) add_multiple(form, -dot(form, direction), direction);
    const double length = std::sqrt(dot(form, form));
    if (length <= whole * dot_product_error) continue;
    directions.push_back(divided_by(form, length));
    shape.log_volume += std::log(std::max(1.0, length / unit));
    // Rounding can make more forms seem independent than there are dimensions.
    if (is_exact && shape.rank > 0) --shape.rank;
  }
  return shape;
}

// `shapes` begin with none of the groups and end with all. Where the lighter values are much
// smaller than the rest, their own short vectors come first in the basis, and the series starts
// anew after them. So each stretch runs to the shape that makes its first height least.
std::vector<double> heights_of(const std::vector<Shape>& shapes) {
  std::vector<double> heights;
  for (const Shape* from = shapes.data(); from->rank < shapes.back().rank;) {
    const auto log_first_height = [from](const Shape& to) {
      if (to.rank <= from->rank) return HUGE_VAL;
      const auto size = static_cast<double>(to.rank - from->rank);
      return (to.log_volume - from->log_volume) / size + (size - 1) / 2 * std::log(height_ratio);
    };
    from = &*std::ranges::min_element(shapes, {}, log_first_height);
    for (double height = std::exp(log_first_height(*from)); heights.size() < from->rank;
         height /= height_ratio)
      heights.push_back(height);
  }
  return heights;
}

}  // namespace

double frame_steps(std::size_t groups) { return frame_steps_per_cube * std::pow(groups, 3); }

SolverCost forecast_lattice(const ReducedProblem& reduced, const Matches& matches,
                            const SolverContext& context) {
  const std::vector<ItemGroup> groups = groups_of(reduced.items);
  const auto has_too_many = [](const ItemGroup& group) {
    return group.copies > most_lattice_copies;
  };
  if (groups.size() > most_groups || reduced.also.size() > most_lattice_columns ||
      std::ranges::any_of(groups, has_too_many))
    return impossible;
  const Embedding embedding(reduced);
  std::vector<Shape> shapes{{0, 0}};
  double bits = 0;
  for (std::size_t part = 1; part <= forecast_sizes; ++part) {
    const std::size_t lightest = groups.size() * part / forecast_sizes;
    shapes.push_back(shape_of(embedding, lightest, false));
    bits += std::max(0.0, shapes.back().log_volume / std::log(2) - static_cast<double>(lightest)) /
            forecast_sizes;
  }
  const Shape whole = shape_of(embedding, groups.size(), true);
  const double target_square = std::exp(2 * (whole.log_volume - shapes.back().log_volume));
  const auto size = static_cast<double>(groups.size() + 1);
  const double walk =
      TreeSize(heights_of(shapes), whole.coordinates, target_square).all() * lattice_node_steps;
  const double early_matches =
      context.looks_ahead ? std::min(matches.all / 2, static_cast<double>(most_early_matches)) : 0;
  return {.bytes = LatticeWalk::bytes(whole.rank, whole.coordinates),
          .setup = std::pow(size, 3) * lll_steps * bits + frame_steps(groups.size()),
          .search = (1 + reduction_share(context.looks_ahead)) * walk +
                    matches.all * point_steps * size * size,
          .blind = true,
          .early_matches = early_matches,
          .early_search = early_matches * (walk / early_advantage / std::max(matches.all, 1.0) +
                                           point_steps * size * size),
          // With a journal, the basis comes from there, and not from this machine's fplll.
          .layout = context.journal ? "" : reducer_version()};
}

}  // namespace sumforge::kernels
