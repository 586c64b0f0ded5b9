#include "kernels/counting/sum_table.hpp"

#include <algorithm>

#include "kernels/counting/bounds.hpp"

namespace sumforge::kernels {

// A negative item is a positive one that is left out, so only magnitudes shape the product.
struct SumTable::Shape {
  struct Factor {
    Sum weight;
    Sum copies;  // tied items give 1 + q^w + ... + q^(copies * w)
  };

  explicit Shape(const Problem& problem) {
    Sum step = 0;
    for (const Item& item : problem.items) step = gcd(item.weight, step);
    lattice = {0, std::max<Sum>(step, 1), 0, true};
    std::vector<Sum> weights;
    Sum copies = 0;
    for (const Item& item : problem.items) {
      weights.push_back(magnitude(item.weight) / lattice.step);
      lattice.origin += std::min<Sum>(item.weight, 0);
      lattice.degree += weights.back();
      ++copies;
      if (!item.tied) factors.push_back({weights.back(), std::exchange(copies, 0)});
    }
    std::sort(weights.begin(), weights.end());
    std::sort(factors.begin(), factors.end(),
              [](const Factor& a, const Factor& b) { return a.weight < b.weight; });
    wanted = lattice.hull(problem.sums);
    if (wanted.empty()) wanted = {0, 0};
    limbs = limbs_for(subset_bits(weights, wanted.hi));
  }

  Cost cost() const {
    const double size = (static_cast<double>(wanted.hi) + 1) * static_cast<double>(limbs);
    const auto used = std::count_if(factors.begin(), factors.end(),
                                    [&](const Factor& f) { return f.weight <= wanted.hi; });
    return {size * sizeof(mp_limb_t), size * (static_cast<double>(used) / 8 + 4)};
  }

  Series allocate(Supervisor& supervisor) const {
    supervisor.require(cost().bytes, "the table of counts");
    return {static_cast<std::size_t>(wanted.hi) + 1, 1, 1, limbs};
  }

  Lattice lattice;
  std::vector<Factor> factors;
  Sums wanted;
  std::size_t limbs;
};

Cost SumTable::cost(const Problem& problem) { return Shape(problem).cost(); }

SumTable::SumTable(const Problem& problem, Extent extent, Supervisor& supervisor)
    : SumTable(Shape(problem), extent, supervisor) {}

SumTable::SumTable(const Shape& shape, Extent extent, Supervisor& supervisor)
    : lattice_(shape.lattice), totals_(shape.allocate(supervisor)) {
  const auto index = [](Sum term) { return static_cast<std::size_t>(std::max<Sum>(term, 0)); };
  const bool ties = std::any_of(shape.factors.begin(), shape.factors.end(),
                                [](const Shape::Factor& factor) { return factor.copies > 1; });
  const Sum lowest = extent == Extent::sums && !ties ? shape.wanted.lo : 0;
  Sum degree = 0;
  Sum top = 0;
  double bits = 0;
  for (const auto& [weight, copies] : shape.factors) {
    supervisor.poll();
    bits += static_cast<double>(copies);
    totals_.widen(std::min(shape.limbs, limbs_for(bits)), index(top + 1));
    const Sum next_degree = degree + weight * copies;
    const Sum next_top = ties ? shape.wanted.hi : std::min(shape.wanted.hi, next_degree / 2);
    for (Sum term = top + 1; term <= std::min(next_top, degree); ++term) {
      totals_.copy_term(index(degree - term), index(term));
    }
    top = next_top;
    degree = next_degree;
    if (weight > top) continue;
    if (copies == 1) {
      const Sum still_to_come = lattice_.degree - degree;
      totals_.multiply(Sign::plus, index(weight), index(lowest - still_to_come), index(top + 1));
    } else if (weight == 0) {
      totals_.scale(index(copies + 1));
    } else {
      totals_.divide(Sign::minus, index(weight));
      totals_.multiply(Sign::minus, index(weight * (copies + 1)));
    }
  }
  totals_.divide(Sign::minus, 1, index(lowest - 1));
}

void SumTable::remove(Sum weight, Length copies) {
  const Sum power = magnitude(weight) / lattice_.step;
  if (power == 0) {
    totals_.shrink(copies + 1);
  } else if (power < totals_.terms() && copies == 1) {
    totals_.divide(Sign::plus, static_cast<std::size_t>(power));
  } else if (power < totals_.terms()) {
    totals_.multiply(Sign::minus, static_cast<std::size_t>(power));
    totals_.divide(Sign::minus, static_cast<std::size_t>(power * (copies + 1)));
  }
  lattice_.origin -= std::min<Sum>(weight, 0) * copies;
  lattice_.degree -= power * copies;
}

}  // namespace sumforge::kernels
