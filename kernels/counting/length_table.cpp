#include "kernels/counting/length_table.hpp"

#include <algorithm>

#include "kernels/counting/gaussian.hpp"

namespace sumforge::kernels {

Lattice LengthTable::lattice(const Shape& shape, Length items, Sum total, Length length) {
  if (!shape.left_out) return {length * shape.anchor, shape.step, length * shape.span};
  const Length others = items - length;
  return {total - others * shape.anchor, -shape.step, others * shape.span};
}

// The most that any of the lengths needs.
Sum LengthTable::terms_for(const Shape& shape, const Problem& problem, const Totals& totals) {
  const auto lattice_of = [&](Length length) {
    return lattice(shape, totals.size(), totals.all(), length);
  };
  Sum last = 0;
  if (problem.repeats) {
    // The lengths may be very many. A sum's term moves evenly with them, so the two ends bound it.
    for (const Length length : {problem.lengths.lo, problem.lengths.hi}) {
      const Lattice row = lattice_of(length);
      last = std::max(last, divided(problem.sums - row.origin, row.step).hi);
    }
    return std::min(last, (shape.rows - 1) * shape.span) + 1;
  }
  for (Length length = problem.lengths.lo; length <= problem.lengths.hi; ++length) {
    const Sums terms = lattice_of(length).hull(problem.sums);
    if (!terms.empty()) last = std::max(last, terms.hi);
  }
  return last + 1;
}

LengthTable::Shape LengthTable::shape_for(const Problem& problem, Arithmetic arithmetic) {
  const Sum lightest = problem.items.empty() ? 0 : problem.items.front().weight;
  const Sum heaviest = problem.items.empty() ? 0 : problem.items.back().weight;
  Sum step = 0;
  const std::vector<ItemGroup> groups = groups_of(problem.items);
  for (const ItemGroup& group : groups) step = gcd(group.weight - lightest, step);
  step = std::max<Sum>(step, 1);

  const Totals totals(problem.items);
  const Length uses = totals.size();
  std::vector<Shape> shapes;
  for (const bool left_out : {false, true}) {
    for (const bool down : {false, true}) {
      Shape shape{left_out, down ? heaviest : lightest, down ? -step : step,
                  (heaviest - lightest) / step};
      shape.rows = 1 + (left_out ? uses - problem.lengths.lo : problem.lengths.hi);
      shape.terms = terms_for(shape, problem, totals);
      shapes.push_back(shape);
    }
  }
  Shape best = *std::min_element(shapes.begin(), shapes.end(), [](const Shape& a, const Shape& b) {
    return a.size() < b.size();
  });
  for (const ItemGroup& group : groups) best.passes += group.copies == 1 ? 1 : 2;
  if (!arithmetic.whole()) return best;
  std::vector<Factor> powers;
  powers.reserve(groups.size());
  for (const ItemGroup& group : groups)
    powers.push_back({(group.weight - best.anchor) / best.step, group.copies});
  if (best.step < 0) std::reverse(powers.begin(), powers.end());
  const Length widest = std::min(best.rows - 1, uses / 2);
  best.limbs = limbs_for(
      std::min(choice_bits(uses, std::ssize(groups), widest), subset_bits(powers, best.terms - 1)));
  return best;
}

// Whether the items are a stretch of evenly spaced weights with fewer gaps than items.
bool LengthTable::nearly_full(const Problem& problem, const Shape& shape) {
  const auto equal = [](const Item& a, const Item& b) { return a.weight == b.weight; };
  return !problem.has_ties() && shape.span < 2 * Sum{problem.size()} &&
         std::adjacent_find(problem.items.begin(), problem.items.end(), equal) ==
             problem.items.end();
}

Cost LengthTable::cost(const Problem& problem, Arithmetic arithmetic) {
  const Shape shape = shape_for(problem, arithmetic);
  const double limbs = shape.size() * static_cast<double>(shape.limbs);
  const Sum passes = nearly_full(problem, shape) ? shape.span + 1 - problem.size() : shape.passes;
  // Only repeats can make so many rows that their own bytes count.
  constexpr double bytes_per_row = 88;
  static_assert(sizeof(Series) <= bytes_per_row);
  const double row_bytes = problem.repeats ? static_cast<double>(shape.rows) * bytes_per_row : 0;
  return {limbs * sizeof(mp_limb_t) + row_bytes, limbs * (static_cast<double>(passes) / 2 + 4)};
}

LengthTable::LengthTable(const Problem& problem, Supervisor& supervisor, Arithmetic arithmetic)
    : shape_(shape_for(problem, arithmetic)),
      items_(problem.uses()),
      total_(Totals(problem.items).all()) {
  supervisor.require(cost(problem, arithmetic).bytes, "the table of counts by length");
  const auto terms = static_cast<std::size_t>(shape_.terms);
  const std::size_t row_limbs = terms * shape_.limbs;
  const TableArray<mp_limb_t> memory(shape_.rows * row_limbs, supervisor);
  rows_.reserve(shape_.rows);
  for (Length row = 0; row < shape_.rows; ++row) {
    supervisor.poll();
    rows_.emplace_back(memory.part(row * row_limbs, row_limbs), terms, shape_.limbs,
                       row == 0 ? 1 : 0, supervisor, arithmetic);
  }
  rows_[0].divide(Sign::minus, 1);
  if (nearly_full(problem, shape_)) {
    fill_from_gaussians(problem, supervisor, arithmetic);
    return;
  }
  for (const ItemGroup& group : groups_of(problem.items)) {
    supervisor.poll();
    multiply(power_of(group.weight), group.copies);
  }
}

// The full stretch is known in closed form; then only the gaps have to be divided out.
void LengthTable::fill_from_gaussians(const Problem& problem, Supervisor& supervisor,
                                      Arithmetic arithmetic) {
  const auto stretch = static_cast<Length>(shape_.span) + 1;
  Gaussian gaussian(stretch, rows_[0].terms(), shape_.limbs, supervisor, arithmetic);
  for (Length row = 1; row < shape_.rows; ++row) {
    supervisor.poll();
    gaussian.lengthen();
    rows_[static_cast<std::size_t>(row)].add(
        gaussian.totals(), static_cast<std::size_t>(triangle(row - 1)), Sign::plus);
  }
  std::vector<bool> present(static_cast<std::size_t>(stretch));
  for (const Item& item : problem.items)
    present[static_cast<std::size_t>(power_of(item.weight))] = true;
  for (std::size_t power = 0; power < present.size(); ++power) {
    if (present[power]) continue;
    supervisor.poll();
    divide(power, 1);
  }
}

// *= 1 ± (y q^power)^times, from the longest row down, so that each reads one that has not changed.
void LengthTable::multiply_binomial(Sign sign, Sum power, Length times) {
  if (power * times >= shape_.terms) return;
  for (Length row = shape_.rows - 1; row >= times; --row)
    rows_[row].add(rows_[row - times], static_cast<std::size_t>(power * times), sign);
}

// /= the same.
void LengthTable::divide_binomial(Sign sign, Sum power, Length times) {
  if (power * times >= shape_.terms) return;
  for (Length row = times; row < shape_.rows; ++row)
    rows_[row].add(rows_[row - times], static_cast<std::size_t>(power * times), opposite(sign));
}

void LengthTable::multiply(Sum power, Length copies) {
  if (copies == 1) return multiply_binomial(Sign::plus, power, 1);
  divide_binomial(Sign::minus, power, 1);
  multiply_binomial(Sign::minus, power, copies + 1);
}

void LengthTable::divide(Sum power, Length copies) {
  if (copies == 1) return divide_binomial(Sign::plus, power, 1);
  divide_binomial(Sign::minus, power, copies + 1);
  multiply_binomial(Sign::minus, power, 1);
}

void LengthTable::remove(Sum weight, Length copies) {
  divide(power_of(weight), copies);
  items_ -= copies;
  total_ -= weight * copies;
}

Lengths LengthTable::lengths() const {
  const Lengths rows{0, std::min(shape_.rows - 1, items_)};
  return shape_.left_out ? rows.mirrored(items_) : rows;
}

Row LengthTable::row(Length length) const {
  const Length index = shape_.left_out ? items_ - length : length;
  return {&rows_[static_cast<std::size_t>(index)], lattice(shape_, items_, total_, length)};
}

}  // namespace sumforge::kernels
