#include "kernels/counting/elements.hpp"

#include <algorithm>

namespace sumforge::kernels {
namespace {

// Items of equal weight are equally frequent, so each weight is worked out once.
class Roster {
 public:
  explicit Roster(const Problem& problem) {
    for (const Item& item : problem.items) {
      if (weights_.empty() || weights_.back() != item.weight) weights_.push_back(item.weight);
      members_.emplace_back(item.bit, weights_.size() - 1);
    }
    for_each_bit(problem.base, [&](std::size_t bit) { members_.emplace_back(bit, in_all); });
    std::sort(members_.begin(), members_.end());
  }

  const std::vector<Sum>& weights() const { return weights_; }

  void report(Sum sum, const mpz_class& subsets, const std::vector<mpz_class>& by_weight,
              const GroupSink& sink) const {
    for (const auto& [bit, weight] : members_) {
      sink({sum, 0, bit}, weight == in_all ? subsets : by_weight[weight]);
    }
  }

 private:
  static constexpr std::size_t in_all = SIZE_MAX;
  std::vector<Sum> weights_;
  std::vector<std::pair<std::uint32_t, std::size_t>> members_;
};

// How many subsets with one of `sums` hold a given item of this weight.
mpz_class frequency(const Row& row, Sums sums, Sum weight) {
  if (weight == 0) return row.count(sums) / 2;
  const Lattice& lattice = row.lattice;
  const Sums all{lattice.origin, lattice.origin + lattice.degree * lattice.step};
  const bool towards_zero = sums.lo - all.lo <= all.hi - sums.hi;
  // SD[s - w] - SD[s - 2w] + ..., or the other way SD[s] - SD[s + w] + ...
  const bool backwards = towards_zero == (weight > 0);
  const Sum stride = backwards ? -weight : weight;
  mpz_class total;
  Sign sign = Sign::plus;
  for (sums = backwards ? sums + stride : sums; !(sums & all).empty(); sums = sums + stride) {
    row.add_to(total, sums, std::exchange(sign, opposite(sign)));
  }
  return total;
}

// Keeps each weight's last frequencies, as far back as the recurrence looks, for every next sum.
void tabulate_each_sum(const Problem& problem, const Row& row, const Roster& roster,
                       Supervisor& supervisor, const GroupSink& sink) {
  const Sums sums = row.lattice.snapped(problem.sums);
  const Sum step = row.lattice.step;
  const Sum terms = row.lattice.terms(sums).size();
  const auto period = [&](Sum weight) {
    const Sum apart = magnitude(weight) / step;
    return static_cast<std::size_t>(apart < terms ? apart : 0);
  };
  double kept = 0;
  for (const Sum weight : roster.weights()) kept += static_cast<double>(period(weight));
  supervisor.require(kept * (48 + static_cast<double>(problem.size()) / 8), "counting by element");
  std::vector<std::vector<mpz_class>> history;
  for (const Sum weight : roster.weights()) history.emplace_back(period(weight));

  std::vector<mpz_class> current(history.size());
  for (std::size_t term = 0; term < terms; ++term) {
    const Sum sum = sums.lo + term * step;
    supervisor.poll();
    for (std::size_t i = 0; i < history.size(); ++i) {
      const Sum weight = roster.weights()[i];
      std::vector<mpz_class>& past = history[i];
      if (past.empty() || term < past.size()) {
        current[i] = frequency(row, {sum, sum}, weight);
      } else {
        current[i] = -past[term % past.size()];
        const Sum source = sum - std::max<Sum>(weight, 0);
        row.add_to(current[i], {source, source});
      }
      if (!past.empty()) past[term % past.size()] = current[i];
    }
    roster.report(sum, row.count({sum, sum}), current, sink);
  }
}

}  // namespace

void tabulate_elements(const Problem& problem, const Row& row, bool by_sum, Supervisor& supervisor,
                       const GroupSink& sink) {
  const Roster roster(problem);
  if (by_sum) return tabulate_each_sum(problem, row, roster, supervisor, sink);
  std::vector<mpz_class> frequencies;
  for (const Sum weight : roster.weights()) {
    supervisor.poll();
    frequencies.push_back(frequency(row, problem.sums, weight));
  }
  roster.report(0, row.count(problem.sums), frequencies, sink);
}

void tabulate_elements(const Problem& problem, const LengthRows& rows,
                       const std::vector<Share>& shares, Supervisor& supervisor,
                       const GroupSink& sink) {
  const Roster roster(problem);
  const std::vector<Sum>& weights = roster.weights();
  std::vector frequencies(shares.size(), std::vector<mpz_class>(weights.size()));
  const bool backwards = rows.reaches_down();
  rows.visit(rows.lengths(), [&](Length source, const Row& row) {
    const Lengths served = backwards ? Lengths{source + 1, problem.size()} : Lengths{0, source};
    const Lengths lengths = served & problem.lengths;
    for (Length length = lengths.lo; length <= lengths.hi; ++length) {
      const Length moved = source - length;
      const Sign sign = alternating(backwards ? moved + 1 : moved);
      for (std::size_t share = 0; share < shares.size(); ++share) {
        supervisor.poll();
        for (std::size_t i = 0; i < weights.size(); ++i) {
          row.add_to(frequencies[share][i], shares[share].sums + moved * weights[i], sign);
        }
      }
    }
  });
  for (std::size_t share = 0; share < shares.size(); ++share) {
    roster.report(shares[share].sums.lo, shares[share].count, frequencies[share], sink);
  }
}

}  // namespace sumforge::kernels
