#include "kernels/counting/length_rows.hpp"

#include "kernels/counting/gaussian.hpp"

namespace sumforge::kernels {
namespace {

// [n, l] equals [n, n - l], so this is how far up from zero the rows have to be worked out.
Length depth_of(Lengths lengths, Length n) { return std::min({lengths.hi, n - lengths.lo, n / 2}); }

}  // namespace

LengthRows::Shape LengthRows::shape_for(const Problem& problem, bool for_elements) {
  const Length n = problem.size();
  const bool weightless = n > 0 && problem.items[0].weight == 0 && problem.items.back().weight == 0;
  if (problem.has_ties() || !(weightless || problem.consecutive())) return {};

  Shape shape{weightless ? Means::binomials : Means::gaussians, problem.lengths};
  Sums sums = problem.sums;
  if (for_elements && problem.lengths.lo + problem.lengths.hi <= n) {
    shape.lengths.lo = 0;
    sums.lo = 0;
  } else if (for_elements) {
    shape.down = false;
    shape.lengths.hi = n;
    sums.hi = beyond_any_sum;
  }
  if (weightless) {
    shape.limbs = limbs_for(binomial_bits(n, depth_of(shape.lengths, n)));
    return shape;
  }
  for (Length length = shape.lengths.lo; length <= shape.lengths.hi; ++length) {
    shape.terms = std::max(shape.terms, Gaussian::lattice(n, length).hull(sums).hi + 1);
  }
  shape.limbs = Gaussian::limbs(n, depth_of(shape.lengths, n), shape.terms);
  return shape;
}

std::size_t LengthRows::limbs(const Problem& problem, bool for_elements) {
  const Shape shape = shape_for(problem, for_elements);
  if (shape.means == Means::table) return LengthTable::limbs(problem);
  return shape.means == Means::gaussians ? shape.limbs : 1;
}

Cost LengthRows::cost(const Problem& problem, bool for_elements, Arithmetic arithmetic) {
  const Shape shape = shape_for(problem, for_elements);
  if (shape.means == Means::table) return LengthTable::cost(problem, arithmetic);
  // A binomial is a single number, which is always held whole.
  const std::size_t width =
      shape.means == Means::binomials ? shape.limbs : arithmetic.limbs(shape.limbs);
  const double limbs = static_cast<double>(shape.terms) * static_cast<double>(width);
  const auto depth = static_cast<double>(depth_of(shape.lengths, problem.size()));
  return {limbs * sizeof(mp_limb_t), limbs * (depth + 4)};
}

LengthRows::LengthRows(const Problem& problem, bool for_elements, Supervisor& supervisor,
                       Arithmetic arithmetic)
    : items_(problem.size()),
      shape_(shape_for(problem, for_elements)),
      arithmetic_(arithmetic),
      supervisor_(supervisor) {
  if (shape_.means == Means::table) {
    table_.emplace(problem, supervisor, arithmetic);
  } else {
    supervisor.require(cost(problem, for_elements, arithmetic).bytes, "the table of counts");
  }
}

void LengthRows::visit(Lengths lengths, const Visit& visit) const {
  if (shape_.means == Means::gaussians) return visit_gaussians(lengths, visit);
  if (shape_.means == Means::binomials) return visit_binomials(lengths, visit);
  for (Length length = lengths.lo; length <= lengths.hi; ++length) {
    supervisor_.poll();
    visit(length, table_->row(length));
  }
}

void LengthRows::visit_gaussians(Lengths lengths, const Visit& visit) const {
  Gaussian gaussian(items_, static_cast<std::size_t>(shape_.terms), arithmetic_.limbs(shape_.limbs),
                    supervisor_, arithmetic_);
  for (Length length = 0; length <= depth_of(lengths, items_); ++length) {
    supervisor_.poll();
    if (length > 0) gaussian.lengthen();
    if (lengths.contains(length)) visit(length, gaussian.row());
    const Length others = items_ - length;
    if (others != length && lengths.contains(others)) visit(others, gaussian.opposite_row());
  }
}

void LengthRows::visit_binomials(Lengths lengths, const Visit& visit) const {
  mpz_class binomial;
  for (Length length = lengths.lo; length <= lengths.hi; ++length) {
    supervisor_.poll();
    if (length == lengths.lo) {
      mpz_bin_uiui(binomial.get_mpz_t(), static_cast<unsigned long>(items_),
                   static_cast<unsigned long>(length));
    } else {
      binomial = binomial * (items_ - length + 1) / length;
    }
    const Series constant(binomial, supervisor_);
    visit(length, {&constant, {}});
  }
}

}  // namespace sumforge::kernels
