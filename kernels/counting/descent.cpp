#include "kernels/counting/descent.hpp"

#include <cmath>
#include <map>

#include "kernels/counting/gaussian.hpp"
#include "kernels/counting/length_table.hpp"
#include "kernels/counting/sweep.hpp"

namespace sumforge::kernels {
namespace {

std::size_t terms_for(Length n, const Descent& descent) {
  const Sums terms = Gaussian::lattice(n, descent.length).hull({descent.sum, descent.sum});
  return static_cast<std::size_t>(terms.hi) + 1;
}

// For {1..n} and many elements: one Gaussian binomial follows one descent.
void follow_gaussian(Length n, Descent& descent, Wanted wanted, Supervisor& supervisor) {
  const std::size_t terms = terms_for(n, descent);
  Gaussian gaussian(n, terms, Gaussian::limbs(n, descent.length, terms), supervisor);
  while (gaussian.length() < descent.length) {
    supervisor.poll();
    gaussian.lengthen();
  }
  for (Length index = n - 1; descent.length > 0; --index) {
    if (descent.length > index) {
      decide(descent, index, index + 1, 0, wanted);
      continue;
    }
    supervisor.poll();
    gaussian.drop_largest();
    const mpz_class without = gaussian.row().count({descent.sum, descent.sum});
    if (decide(descent, index, index + 1, without, wanted)) gaussian.shorten();
    gaussian.truncate(terms_for(index, descent));
  }
}

// For {1..n} and few elements. With (q)_k the product of 1 - q^i for i up to k,
//   [l + m, l] = the sum over j of (-1)^j q^(jm + j(j+1)/2) / ((q)_j (q)_(l-j)),
// so l + 1 series give the count for any m at once, and each element is found by bisection.
class ShortCounts {
 public:
  static std::size_t limbs(Length length, std::size_t terms) {
    return limbs_for(static_cast<double>(length) * std::log2(static_cast<double>(terms) + 1));
  }

  ShortCounts(Length length, std::size_t terms, Supervisor& supervisor) {
    const auto l = static_cast<std::size_t>(length);
    Series series(terms, limbs(length, terms), 1, supervisor);
    for (std::size_t i = 1; i <= l; ++i) series.divide(Sign::minus, i);
    for (std::size_t j = 0; j <= l; ++j) {
      supervisor.poll();
      series_.emplace_back(terms, limbs(length, terms), 0, supervisor).add(series, 0, Sign::plus);
      series.multiply(Sign::minus, l - j);
      series.divide(Sign::minus, j + 1);
    }
  }

  mpz_class count(Length n, Sum sum) const {
    const Length l = static_cast<Length>(series_.size()) - 1;
    mpz_class total;
    const Sum term = n < l ? -1 : Gaussian::lattice(n, l).hull({sum, sum}).hi;
    for (Length j = 0; j <= l; ++j) {
      const Sum shifted = term - Sum{j} * (n - l) - triangle(j);
      if (shifted < 0) break;
      series_[static_cast<std::size_t>(j)].add_to(total, static_cast<std::size_t>(shifted),
                                                  alternating(j));
    }
    return total;
  }

  void shorten() {
    series_.pop_back();
    for (std::size_t j = 0; j < series_.size(); ++j) {
      series_[j].multiply(Sign::minus, series_.size() - j);
    }
  }

 private:
  std::vector<Series> series_;
};

void bisect(Length n, std::span<Descent*> descents, std::size_t terms, Wanted wanted,
            Supervisor& supervisor) {
  ShortCounts counts(descents.front()->length, terms, supervisor);
  std::vector<Length> items(descents.size(), n);
  for (; descents.front()->length > 0; counts.shorten()) {
    for (std::size_t i = 0; i < descents.size(); ++i) {
      supervisor.poll();
      Descent& descent = *descents[i];
      Length top = items[i] - 1;
      if (wanted == Wanted::rank) {
        while (!holds(descent.chosen, static_cast<std::size_t>(top))) --top;
      } else {
        top = first_where(Length{0}, top, [&](Length item) {
          return counts.count(item + 1, descent.sum) > descent.rank;
        });
      }
      decide(descent, top, top + 1, counts.count(top, descent.sum), wanted);
      items[i] = top;
    }
  }
}

// Descents of one length in {1..n}, by whichever of the two methods above costs less.
void descend_consecutive(Length n, std::span<Descent*> descents, Wanted wanted,
                         Supervisor& supervisor) {
  const Length length = descents.front()->length;
  std::size_t terms = 1;
  for (const Descent* descent : descents) terms = std::max(terms, terms_for(n, *descent));
  const auto series = static_cast<double>(length + 2);
  const auto short_limbs = series * static_cast<double>(terms * ShortCounts::limbs(length, terms));
  const auto one_limbs = static_cast<double>(terms * Gaussian::limbs(n, length, terms));
  const double following =
      one_limbs * static_cast<double>(n) * static_cast<double>(descents.size());
  if (short_limbs * series < following && short_limbs * sizeof(mp_limb_t) <= supervisor.memory()) {
    return bisect(n, descents, terms, wanted, supervisor);
  }
  supervisor.require(one_limbs * sizeof(mp_limb_t), "the table of counts");
  for (Descent* descent : descents) follow_gaussian(n, *descent, wanted, supervisor);
}

// Complements are shorter and come in the reverse order: rank r among `size` is size - 1 - r.
void descend_complements(Length n, std::span<Descent*> descents, Wanted wanted,
                         Supervisor& supervisor) {
  const Length length = n - descents.front()->length;
  std::size_t terms = 1;
  for (const Descent* descent : descents) terms = std::max(terms, terms_for(n, *descent));
  const std::size_t limbs = Gaussian::limbs(n, length, terms);
  supervisor.require(static_cast<double>(terms * limbs * sizeof(mp_limb_t)), "the table of counts");
  std::vector<mpz_class> sizes;
  {
    Gaussian gaussian(n, terms, limbs, supervisor);
    for (; gaussian.length() < length; gaussian.lengthen()) supervisor.poll();
    for (const Descent* d : descents)
      sizes.push_back(gaussian.opposite_row().count({d->sum, d->sum}));
  }
  const auto mirror = [&](Wanted field) {
    for (std::size_t i = 0; i < descents.size(); ++i) {
      if (field == Wanted::rank) {
        descents[i]->rank = sizes[i] - 1 - descents[i]->rank;
      } else {
        for (Length item = 0; item < n; ++item)
          flip(descents[i]->chosen, static_cast<std::size_t>(item));
      }
    }
  };
  for (Descent* descent : descents) {
    descent->sum = triangle(n) - descent->sum;
    descent->length = length;
  }
  mirror(wanted == Wanted::rank ? Wanted::subset : Wanted::rank);
  descend_consecutive(n, descents, wanted, supervisor);
  mirror(wanted);
}

}  // namespace

bool decide(Descent& descent, Length item, Sum weight, const mpz_class& without, Wanted wanted) {
  const auto bit = static_cast<std::size_t>(item);
  if (wanted == Wanted::rank) {
    if (!holds(descent.chosen, bit)) return false;
    descent.rank += without;
  } else {
    if (descent.rank < without) return false;
    descent.rank -= without;
    flip(descent.chosen, bit);
  }
  descent.sum -= weight;
  if (descent.length > 0) --descent.length;
  return true;
}

void descend(const Problem& problem, std::span<Descent> descents, Wanted wanted,
             Supervisor& supervisor) {
  if (descents.empty()) return;
  Problem visited = problem;
  visited.sums = {beyond_any_sum, -beyond_any_sum};
  std::map<Length, std::vector<Descent*>> by_length;
  for (Descent& descent : descents) {
    visited.sums = {std::min(visited.sums.lo, descent.sum), std::max(visited.sums.hi, descent.sum)};
    by_length[descent.length].push_back(&descent);
  }
  if (descents.front().length < 0) return sweep(visited, descents, wanted, supervisor);

  visited.lengths = {by_length.begin()->first, by_length.rbegin()->first};
  if (problem.repeats) return sweep(visited, descents, wanted, supervisor);
  const Length n = problem.size();
  const Length shortest = std::min(visited.lengths.hi, n - visited.lengths.lo);
  // A sweep takes a quick step for each item, but needs a table of all the lengths. Bisection takes
  // a slower step for each pair of members. So a sweep is preferred for many long subsets, and for
  // shorter ones if its table is small beside the descents.
  constexpr Length items_per_member_if_long = 8;
  constexpr Length sweep_steps_per_pair = 64;
  constexpr std::size_t table_bytes_per_descent = 64;
  const bool prefers_sweep =
      (std::ssize(descents) > shortest && shortest * items_per_member_if_long > n) ||
      (shortest * shortest * sweep_steps_per_pair > n &&
       LengthTable::cost(visited).bytes <
           static_cast<double>(descents.size() * table_bytes_per_descent));
  if (!problem.consecutive() ||
      (prefers_sweep && LengthTable::cost(visited).bytes <= supervisor.memory())) {
    return sweep(visited, descents, wanted, supervisor);
  }
  for (auto& [length, alike] : by_length) {
    (2 * length > n ? descend_complements : descend_consecutive)(n, alike, wanted, supervisor);
  }
}

}  // namespace sumforge::kernels
