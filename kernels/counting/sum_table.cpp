#include "kernels/counting/sum_table.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/counting/bounds.hpp"

namespace sumforge::kernels {
namespace {

// Factors whose weights add up to this many limbs share a pass. That much has to stay in the level
// 2 cache.
constexpr Sum shared_pass_limbs = 32 << 10;
// A shared pass covers all the terms that any of its factors needs, so it takes only so many
// factors that their weights are this small a part of the terms.
constexpr Sum terms_per_shared_weight = 4;

std::size_t term_index(Sum term) { return static_cast<std::size_t>(std::max<Sum>(term, 0)); }

}  // namespace

// A negative item is a positive one that is left out, so only magnitudes shape the product.
struct SumTable::Shape {
  Shape(const Problem& problem, Arithmetic chosen) : arithmetic(chosen) {
    Sum step = 0;
    for (const ItemGroup& group : groups_of(problem.items)) {
      step = gcd(group.weight, step);
      factors.push_back({group.weight, group.copies});
    }
    lattice = {0, std::max<Sum>(step, 1), 0, true};
    for (auto& [weight, copies] : factors) {
      lattice.origin += std::min<Sum>(weight, 0) * copies;
      weight = magnitude(weight) / lattice.step;
      lattice.degree += weight * copies;
    }
    std::sort(factors.begin(), factors.end(),
              [](const Factor& a, const Factor& b) { return a.weight < b.weight; });
    wanted = lattice.hull(problem.sums);
    if (wanted.empty()) wanted = {0, 0};
    limbs = arithmetic.whole() ? limbs_for(subset_bits(factors, wanted.hi)) : 1;
  }

  // With ties, every factor takes a whole pass, and most of them two.
  Cost cost() const {
    const double size = (static_cast<double>(wanted.hi) + 1) * static_cast<double>(limbs);
    const double passes = std::min(static_cast<double>(light().size()) / (has_ties() ? 2 : 8),
                                   passes_as_partitions());
    return {size * sizeof(mp_limb_t), size * (passes + 4)};
  }

  /// The factors that reach the wanted terms.
  std::span<const Factor> light() const {
    return {factors.begin(),
            std::partition_point(factors.begin(), factors.end(),
                                 [&](const Factor& f) { return f.weight <= wanted.hi; })};
  }

  bool has_ties() const {
    return std::any_of(factors.begin(), factors.end(),
                       [](const Factor& f) { return f.copies > 1; });
  }

  /// Whether add_up_lengths() can serve, and makes fewer passes over the terms.
  bool is_quicker_by_lengths() const {
    // What a pass for a length, or for a gap, costs against one for a factor. A factor covers only
    // some of the terms, and finds them in the cache.
    constexpr double dearer = 6;
    const std::span<const Factor> used = light();
    const auto equal = [](const Factor& a, const Factor& b) { return a.weight == b.weight; };
    if (used.empty() || used.front().weight == 0 || has_ties() ||
        std::adjacent_find(used.begin(), used.end(), equal) != used.end()) {
      return false;
    }
    const auto gaps = static_cast<double>(used.back().weight - std::ssize(used));
    const double lengths = std::sqrt(2 * static_cast<double>(wanted.hi));
    return dearer * (lengths + gaps) < static_cast<double>(used.size());
  }

  /// Returns the passes of count_partitions(), which are infinite unless every light weight is
  /// different and can be used as often as it fits.
  double passes_as_partitions() const {
    const std::span<const Factor> used = light();
    const auto is_limited = [&](const Factor& f) { return f.weight * (f.copies + 1) <= wanted.hi; };
    if (std::ranges::any_of(used, is_limited) ||
        std::ranges::adjacent_find(used, {}, &Factor::weight) != used.end() ||
        (!used.empty() && used.front().weight == 0))
      return HUGE_VAL;
    const auto gaps = static_cast<double>(wanted.hi - std::ssize(used));
    return (std::sqrt(static_cast<double>(wanted.hi)) + gaps) / 2;
  }

  Series allocate(Supervisor& supervisor) const {
    supervisor.require(cost().bytes, "the table of counts");
    return {static_cast<std::size_t>(wanted.hi) + 1, 1, 0, supervisor, arithmetic, limbs};
  }

  Arithmetic arithmetic;
  Lattice lattice;
  std::vector<Factor> factors;
  Sums wanted;
  std::size_t limbs;
};

std::size_t SumTable::limbs(const Problem& problem) { return Shape(problem, {}).limbs; }

Cost SumTable::cost(const Problem& problem, Arithmetic arithmetic) {
  return Shape(problem, arithmetic).cost();
}

SumTable::SumTable(const Problem& problem, Extent extent, Supervisor& supervisor,
                   Arithmetic arithmetic)
    : SumTable(Shape(problem, arithmetic), extent, supervisor) {}

SumTable::SumTable(const Shape& shape, Extent extent, Supervisor& supervisor)
    : lattice_(shape.lattice), totals_(shape.allocate(supervisor)) {
  const Sum lowest = extent == Extent::sums && !shape.has_ties() ? shape.wanted.lo : 0;
  if (shape.is_quicker_by_lengths()) {
    add_up_lengths(shape, supervisor);
  } else if (shape.passes_as_partitions() < static_cast<double>(shape.light().size()) / 2) {
    count_partitions(shape, supervisor);
  } else {
    multiply_factors(shape, lowest, supervisor);
  }
  totals_.divide(Sign::minus, 1, term_index(lowest - 1));
}

// The terms below `lowest` are not wanted. Each round of the loop takes one group of tied items, or
// as many single ones as can share a pass.
void SumTable::multiply_factors(const Shape& shape, Sum lowest, Supervisor& supervisor) {
  const bool ties = shape.has_ties();
  Sum degree = 0;
  Sum top = 0;
  double bits = 0;
  std::vector<std::size_t> powers;
  totals_.set_to_one(0);
  for (auto next = shape.factors.begin(); next != shape.factors.end();) {
    supervisor.poll();
    const auto [weight, copies] = *next++;
    Sum added = weight * copies;
    powers.assign(1, term_index(weight));
    const Sum shared = std::min(shared_pass_limbs / shape.limbs, top / terms_per_shared_weight);
    for (; !ties && weight > 0 && next != shape.factors.end() && added + next->weight <= shared;
         ++next) {
      added += next->weight;
      powers.push_back(term_index(next->weight));
    }

    bits += std::log2(static_cast<double>(copies + 1)) * static_cast<double>(powers.size());
    totals_.widen(std::min(shape.limbs, limbs_for(bits)), term_index(top + 1));
    const Sum next_top = ties ? shape.wanted.hi : std::min(shape.wanted.hi, (degree + added) / 2);
    for (Sum term = top + 1; term <= std::min(next_top, degree); ++term) {
      totals_.copy_term(term_index(degree - term), term_index(term));
    }
    top = next_top;
    degree += added;

    if (weight > top) continue;
    if (weight == 0) {
      totals_.scale(term_index(copies + 1));
    } else if (copies == 1) {
      const Sum still_to_come = lattice_.degree - degree;
      totals_.multiply_by_each(powers, term_index(lowest - still_to_come), term_index(top + 1));
    } else {
      totals_.multiply_by_copies(term_index(weight), term_index(copies));
    }
  }
}

// By the q-binomial theorem, the product for 1..n is the sum over the lengths l of
// q^(l(l+1)/2) [n, l], and only the lengths up to the square root of twice the highest term reach
// it. [n, l] is [n, l-1] (1 - q^(n-l+1)) / (1 - q^l), so Horner's rule takes two passes for each.
// Then the weights that are missing are divided out.
void SumTable::add_up_lengths(const Shape& shape, Supervisor& supervisor) {
  const std::span<const Factor> factors = shape.light();
  const auto n = static_cast<Length>(factors.back().weight);
  totals_.widen(shape.limbs, 0);
  for (Length l = n; l > 0; --l) {
    if (triangle(l) > shape.wanted.hi) continue;
    supervisor.poll();
    const std::size_t first = term_index(triangle(l));
    totals_.set_to_one(first);
    totals_.divide(Sign::minus, term_index(l), first);
    totals_.multiply(Sign::minus, term_index(n - l + 1), first + term_index(n - l + 1),
                     totals_.terms());
  }
  totals_.set_to_one(0);
  Sum weight = 1;
  for (const Factor& factor : factors) {
    for (; weight < factor.weight; ++weight) {
      supervisor.poll();
      totals_.divide(Sign::plus, term_index(weight));
    }
    ++weight;
  }
}

// The partition numbers count the ways with every weight. The missing weights are then taken out.
void SumTable::count_partitions(const Shape& shape, Supervisor& supervisor) {
  totals_.widen(shape.limbs, 0);
  totals_.set_to_one(0);
  totals_.divide_by_euler_function();
  auto present = shape.factors.begin();
  for (Sum weight = 1; weight <= shape.wanted.hi; ++weight) {
    if (present != shape.factors.end() && present->weight == weight) {
      ++present;
    } else {
      supervisor.poll();
      totals_.multiply(Sign::minus, term_index(weight));
    }
  }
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
