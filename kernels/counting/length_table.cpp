#include "kernels/counting/length_table.hpp"

#include <algorithm>

#include "kernels/counting/gaussian.hpp"

namespace sumforge::kernels {

Lattice LengthTable::lattice(const Shape& shape, Length items, Sum total, Length length) {
  if (!shape.left_out) return {length * shape.anchor, shape.step, length * shape.span};
  const Length others = items - length;
  return {total - others * shape.anchor, -shape.step, others * shape.span};
}

LengthTable::Shape LengthTable::shape_for(const Problem& problem, Arithmetic arithmetic) {
  const Sum lightest = problem.items.empty() ? 0 : problem.items.front().weight;
  const Sum heaviest = problem.items.empty() ? 0 : problem.items.back().weight;
  Sum step = 0;
  for (const Item& item : problem.items) step = gcd(item.weight - lightest, step);
  step = std::max<Sum>(step, 1);

  const Totals totals(problem.items);
  std::vector<Shape> shapes;
  for (const bool left_out : {false, true}) {
    for (const bool down : {false, true}) {
      Shape shape{left_out, down ? heaviest : lightest, down ? -step : step,
                  (heaviest - lightest) / step};
      shape.rows = 1 + (left_out ? problem.size() - problem.lengths.lo : problem.lengths.hi);
      for (Length length = problem.lengths.lo; length <= problem.lengths.hi; ++length) {
        const Sums terms = lattice(shape, problem.size(), totals.all(), length).hull(problem.sums);
        if (!terms.empty()) shape.terms = std::max(shape.terms, terms.hi + 1);
      }
      shapes.push_back(shape);
    }
  }
  Shape best = *std::min_element(shapes.begin(), shapes.end(), [](const Shape& a, const Shape& b) {
    return a.size() < b.size();
  });
  if (!arithmetic.whole()) return best;
  std::vector<Sum> powers;
  for (const Item& item : problem.items) powers.push_back((item.weight - best.anchor) / best.step);
  std::sort(powers.begin(), powers.end());
  const Length widest = std::min(best.rows - 1, problem.size() / 2);
  best.limbs = limbs_for(
      std::min(binomial_bits(problem.size(), widest), subset_bits(powers, best.terms - 1)));
  return best;
}

// Whether the items are a stretch of evenly spaced weights with fewer gaps than items.
bool LengthTable::nearly_full(const Problem& problem, const Shape& shape) {
  const auto equal = [](const Item& a, const Item& b) { return a.weight == b.weight; };
  return shape.span < 2 * Sum{problem.size()} &&
         std::adjacent_find(problem.items.begin(), problem.items.end(), equal) ==
             problem.items.end();
}

Cost LengthTable::cost(const Problem& problem, Arithmetic arithmetic) {
  const Shape shape = shape_for(problem, arithmetic);
  const double limbs = shape.size() * static_cast<double>(shape.limbs);
  const Sum passes = nearly_full(problem, shape) ? shape.span + 1 - problem.size() : problem.size();
  return {limbs * sizeof(mp_limb_t), limbs * (static_cast<double>(passes) / 2 + 4)};
}

LengthTable::LengthTable(const Problem& problem, Supervisor& supervisor, Arithmetic arithmetic)
    : shape_(shape_for(problem, arithmetic)),
      items_(problem.size()),
      total_(Totals(problem.items).all()) {
  supervisor.require(cost(problem, arithmetic).bytes, "the table of counts by length");
  for (Length row = 0; row < shape_.rows; ++row) {
    supervisor.poll();
    rows_.emplace_back(static_cast<std::size_t>(shape_.terms), shape_.limbs, row == 0 ? 1 : 0,
                       arithmetic);
  }
  rows_[0].divide(Sign::minus, 1);
  if (nearly_full(problem, shape_)) {
    fill_from_gaussians(problem, supervisor, arithmetic);
    return;
  }
  Length copies = 0;
  for (const Item& item : problem.items) {
    supervisor.poll();
    ++copies;
    if (!item.tied) multiply(power_of(item.weight), std::exchange(copies, 0));
  }
}

// The full stretch is known in closed form; then only the gaps have to be divided out.
void LengthTable::fill_from_gaussians(const Problem& problem, Supervisor& supervisor,
                                      Arithmetic arithmetic) {
  const auto stretch = static_cast<Length>(shape_.span) + 1;
  Gaussian gaussian(stretch, rows_[0].terms(), shape_.limbs, arithmetic);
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

// A row gains, or loses, the rows before it with from one to `copies` items added.
void LengthTable::add_shorter_rows(std::size_t row, Sum power, Length copies, Sign sign) {
  const std::size_t most = std::min(row, static_cast<std::size_t>(copies));
  for (std::size_t taken = 1; taken <= most && power * taken < shape_.terms; ++taken)
    rows_[row].add(rows_[row - taken], static_cast<std::size_t>(power * taken), sign);
}

void LengthTable::multiply(Sum power, Length copies) {
  for (std::size_t row = rows_.size(); row-- > 1;) add_shorter_rows(row, power, copies, Sign::plus);
}

void LengthTable::divide(Sum power, Length copies) {
  for (std::size_t row = 1; row < rows_.size(); ++row)
    add_shorter_rows(row, power, copies, Sign::minus);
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
