#include "kernels/lists/groups/trellis.hpp"

#include <cmath>

namespace sumforge::kernels {
namespace {

// Returns the variables in the order of the steps: category by category, and then the rest.
std::vector<std::size_t> order_of_steps(std::span<const Category> categories, std::size_t size) {
  std::vector<std::size_t> order;
  std::vector<bool> is_placed(size);
  for (const Category& category : categories) {
    order.insert(order.end(), category.variables.begin(), category.variables.end());
    for (const std::size_t i : category.variables) is_placed[i] = true;
  }
  for (std::size_t i = 0; i < size; ++i) {
    if (!is_placed[i]) order.push_back(i);
  }
  return order;
}

// Returns the bits of the number of ways to choose from these variables, `most` times at most.
double bits_of_choices(const ConstraintSystem& system, std::span<const std::size_t> variables,
                       Sum most) {
  double bits = 0;
  for (const std::size_t i : variables)
    bits += std::log2(static_cast<double>(system.variables[i].copies + 1));
  return std::min(bits, static_cast<double>(most) * std::log2(variables.size() + 1));
}

double bits_of_paths(const ConstraintSystem& system, std::span<const Category> categories,
                     std::span<const std::size_t> order) {
  const Sum longest = system.rows[ConstraintSystem::length_row].sums.hi;
  const double without_categories = bits_of_choices(system, order, longest);
  double bits = 0;
  for (const auto& [row, variables] : categories) {
    const bool counts_uses = system.reach(system.rows[row].weights).lo == 0;
    bits += bits_of_choices(system, variables, counts_uses ? system.rows[row].sums.hi : longest);
    order = order.subspan(variables.size());
  }
  return std::min(without_categories, bits + bits_of_choices(system, order, longest));
}

}  // namespace

// One row, in the order of the steps and with its numbers made as small as they can be.
class Trellis::Axis {
 public:
  Axis(const ConstraintSystem& system, std::size_t index, std::span<const Category> categories,
       std::span<const std::size_t> order)
      : row(index), modulus(system.rows[index].modulus) {
    std::vector<Sum> by_variable = system.rows[index].weights;
    if (modulus == 0) {
      for (const Category& category : categories) take_out_offset(by_variable, system, category);
    }
    Sum factor = modulus;
    for (const Sum weight : by_variable) factor = factor == 1 ? 1 : gcd(weight, factor);
    unit = std::max<Sum>(factor, 1);
    modulus /= unit;
    for (const std::size_t i : order) weights.push_back(by_variable[i] / unit);
    const Sums sums = divided(system.rows[index].sums - origin, unit);
    modulus == 0 ? bound_partial_sums(system, order, sums) : start_at_first_remainder(sums);
  }

  Sum widest() const { return std::ranges::max(partial_sums, {}, &Sums::size).size(); }

  std::size_t row;
  Sum modulus;
  /// A total t here is `origin + t * unit` in the system.
  Sum origin = 0;
  Sum unit = 1;
  std::vector<Sum> weights;
  /// For each layer, these are the partial sums that can be reached and completed.
  std::vector<Sums> partial_sums;

 private:
  // If a category has a fixed number of members, each may as well weigh the same amount less.
  void take_out_offset(std::vector<Sum>& by_variable, const ConstraintSystem& system,
                       const Category& category) {
    const Constraint& count = system.rows[category.row];
    if (category.row == row || !count.sums.single() || system.reach(count.weights).lo < 0) return;
    Sum least = beyond_any_sum;
    for (const std::size_t i : category.variables) least = std::min(least, by_variable[i]);
    for (const std::size_t i : category.variables) by_variable[i] -= least;
    origin += least * count.sums.lo;
  }

  void bound_partial_sums(const ConstraintSystem& system, std::span<const std::size_t> order,
                          Sums sums) {
    partial_sums.assign(1, {0, 0});
    for (std::size_t k = 0; k < order.size(); ++k) {
      Sums next = partial_sums.back();
      (weights[k] < 0 ? next.lo : next.hi) += weights[k] * system.variables[order[k]].copies;
      partial_sums.push_back(next);
    }
    const Sums all = partial_sums.back();
    for (Sums& reached : partial_sums) {
      const Sums completed{sums.lo - (all.hi - reached.hi), sums.hi - (all.lo - reached.lo)};
      reached = sums.empty() ? sums : reached & completed;
    }
  }

  // The partial sums start at minus the first wanted remainder, so the wanted ones do not wrap.
  void start_at_first_remainder(Sums wanted) {
    const Sum start = remainder(-wanted.lo, modulus);
    origin = wanted.lo * unit;
    partial_sums.assign(weights.size() + 1, {0, modulus - 1});
    partial_sums.front() = {start, start};
    partial_sums.back() = partial_sums.back() & Sums{0, wanted.size() - 1};
  }
};

Trellis::Trellis(ConstraintSystem system, std::span<const std::size_t> kept) {
  const std::vector<Category> categories = categories_of(system);
  const std::vector<std::size_t> order = order_of_steps(categories, system.variables.size());
  for (const std::size_t i : order) steps_.push_back({system.variables[i], {}});
  states_.assign(order.size() + 1, 1);
  most_bits_ = bits_of_paths(system, categories, order);

  // Every step needs a lowest digit, so there is always a row, if only one that says nothing.
  system.rows.push_back({std::vector<Sum>(order.size()), {0, 0}});
  const auto is_kept = [&](std::size_t row) { return std::ranges::count(kept, row) > 0; };
  std::vector<Axis> axes;
  for (std::size_t row = 0; row < system.rows.size(); ++row) {
    if (is_kept(row) || row + 1 == system.rows.size() || system.excludes_anything(system.rows[row]))
      axes.emplace_back(system, row, categories, order);
  }
  is_empty_ = std::ranges::any_of(
      axes, [](const Axis& axis) { return std::ranges::any_of(axis.partial_sums, &Sums::empty); });
  if (is_empty_) return;
  std::swap(axes.front(), *std::ranges::max_element(axes, {}, &Axis::widest));
  for (const Axis& axis : axes) add_links(axis, &axis == axes.data() || is_kept(axis.row));
}

void Trellis::add_links(const Axis& axis, bool lasts_to_the_end) {
  // A layer with more states than this is never walked, so its strides do not matter.
  constexpr double most_states = 1e18;
  const auto stride_in = [&](std::size_t layer) {
    return static_cast<std::size_t>(std::min(states_[layer], most_states));
  };
  std::size_t first = 0;
  std::size_t end = steps();
  if (lasts_to_the_end) {
    const Sums last = axis.partial_sums.back();
    final_digits_.push_back(
        {axis.row, axis.origin + last.lo * axis.unit, axis.unit, stride_in(end), last.size()});
  } else if (axis.modulus == 0) {
    while (first < end && axis.weights[first] == 0) ++first;
    while (first < end && axis.weights[end - 1] == 0) --end;
  }
  for (std::size_t k = first; k < end; ++k) {
    const bool goes_on = lasts_to_the_end || k + 1 < end;
    const Sums to = axis.partial_sums[k + 1];
    steps_[k].links.push_back(
        {axis.partial_sums[k], to, axis.weights[k], axis.modulus, goes_on ? stride_in(k + 1) : 0});
    if (goes_on) states_[k + 1] *= static_cast<double>(to.size());
  }
}

std::optional<std::size_t> Trellis::Link::digit_after(std::size_t digit, Length uses) const {
  for (const Sum shift : shifts(uses)) {
    const Sum sum = from.lo + digit + shift;
    if (to.contains(sum)) return static_cast<std::size_t>(sum - to.lo);
  }
  return std::nullopt;
}

std::optional<std::size_t> Trellis::higher_digits(std::size_t step, std::size_t digits,
                                                  Length uses) const {
  std::size_t state = 0;
  for (const Link& link : std::span(steps_[step].links).subspan(1)) {
    const auto radix = static_cast<std::size_t>(link.from.size());
    const std::optional<std::size_t> digit = link.digit_after(digits % radix, uses);
    if (!digit) return std::nullopt;
    state += *digit * link.stride;
    digits /= radix;
  }
  return state;
}

std::optional<std::size_t> Trellis::successor(std::size_t step, std::size_t state,
                                              Length uses) const {
  const Link& lowest = steps_[step].links.front();
  const auto width = static_cast<std::size_t>(lowest.from.size());
  const std::optional<std::size_t> start = higher_digits(step, state / width, uses);
  const std::optional<std::size_t> digit = lowest.digit_after(state % width, uses);
  return start && digit ? std::optional(*start + *digit) : std::nullopt;
}

Sum Trellis::total_at(std::size_t final_state, std::size_t row) const {
  const FinalDigit& digit = *std::ranges::find(final_digits_, row, &FinalDigit::row);
  return digit.least + final_state / digit.stride % digit.size * digit.unit;
}

}  // namespace sumforge::kernels
