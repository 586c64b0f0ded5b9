#include "kernels/checking/recurrence.hpp"

#include "kernels/lists/reduced_problem.hpp"

namespace sumforge::kernels {
namespace {

template <class Visit>
void for_each_instance(Problem problem, Supervisor& supervisor, Visit visit) {
  if (problem.hopeless()) return;
  if (!problem.sums_matter()) problem.forget_sums();
  const bool by_length = problem.lengths_matter();
  for (Lengths left = by_length ? problem.lengths : Lengths{0, 0}; !left.empty(); ++left.lo) {
    supervisor.poll();
    if (const auto reduced = reduce(problem, by_length ? std::optional(left.lo) : std::nullopt))
      visit(*reduced);
  }
}

// The sums of a row that an item of this weight changes, and that can still lead to a wanted one.
Sums live_sums(const ReducedProblem& reduced, Length length, Sum weight, Sum so_far, Sum total) {
  const Sums live =
      Sums{weight, reduced.sums.hi} & Sums{reduced.sums.lo - (total - so_far), so_far};
  if (!reduced.by_length) return live;
  return live & Sums{reduced.sums.lo - (reduced.length() - length) * reduced.items.back().weight,
                     length * weight};
}

Residue fingerprint_of(const ReducedProblem& reduced, std::span<const Residue> weights,
                       Supervisor& supervisor) {
  const Length step = reduced.by_length ? 1 : 0;
  const auto sums = static_cast<Length>(reduced.sums.hi) + 1;
  std::vector<Residue> table(static_cast<std::size_t>((reduced.length() + 1) * sums));
  const auto at = [&](Length length, Length sum) -> Residue& {
    return table[static_cast<std::size_t>(length * sums + sum)];
  };
  at(0, 0) = {1};
  for_each_bit(reduced.base, [&](std::size_t bit) { at(0, 0) = at(0, 0) * weights[bit]; });

  const Sum total = Totals(reduced.items).all();
  Sum so_far = 0;
  for (std::size_t first = 0; first < reduced.items.size();
       first += group_size(reduced.items, first)) {
    const Item& item = reduced.items[first];
    const auto copies = static_cast<Length>(group_size(reduced.items, first));
    const auto shift = static_cast<Length>(item.weight);
    // Choosing an item that the base holds takes it out.
    const Residue factor =
        holds(reduced.base, item.bit) ? weights[item.bit].inverse() : weights[item.bit];
    so_far += copies * item.weight;
    for (Length length = reduced.length(); length >= step; --length) {
      supervisor.poll();
      const Sums live = live_sums(reduced, length, item.weight, so_far, total);
      for (auto sum = static_cast<Length>(live.hi); sum >= live.lo; --sum) {
        Length taken = 1;
        while (taken < copies && (taken + 1) * shift <= sum && (taken + 1) * step <= length)
          ++taken;
        Residue with;
        for (; taken > 0; --taken)
          with = (with + at(length - taken * step, sum - taken * shift)) * factor;
        at(length, sum) = at(length, sum) + with;
      }
    }
  }
  Residue result;
  for (auto sum = static_cast<Length>(reduced.sums.lo); sum < sums; ++sum)
    result = result + at(reduced.length(), sum);
  return result;
}

}  // namespace

Residue fingerprint(const Problem& problem, std::span<const Residue> weights,
                    Supervisor& supervisor) {
  Residue result;
  for_each_instance(problem, supervisor, [&](const ReducedProblem& reduced) {
    result = result + fingerprint_of(reduced, weights, supervisor);
  });
  return result;
}

Cost fingerprint_cost(const Problem& problem, Supervisor& supervisor) {
  Cost cost;
  for_each_instance(problem, supervisor, [&](const ReducedProblem& reduced) {
    const double cells =
        static_cast<double>(reduced.length() + 1) * static_cast<double>(reduced.sums.hi + 1);
    cost.bytes = std::max(cost.bytes, cells * sizeof(Residue));
    cost.steps += 2 * cells * static_cast<double>(reduced.size());
  });
  return cost;
}

}  // namespace sumforge::kernels
