#include "kernels/counting/elements.hpp"

#include <algorithm>

namespace sumforge::kernels {
namespace {

// The `place`-th use, from 1, of a group with `copies`.
struct Kind {
  Sum weight;
  Length copies;
  Length place;
  /// How many of the group's places have a kind.
  Length places;

  // The sign with which SD[s + moved * weight] counts towards the frequency at s, if it does. The
  // terms with `moved` below zero add up to that frequency, and so do the others.
  std::optional<Sign> sign_at(Length moved) const {
    const Sign whole_period = moved < 0 ? Sign::minus : Sign::plus;
    if (moved % (copies + 1) == 0) return whole_period;
    if ((moved + place) % (copies + 1) == 0) return opposite(whole_period);
    return std::nullopt;
  }
};

// Going from sum to sum takes a step for every place of a group. Working one place out afresh takes
// fewer steps, the larger the group. Beyond this size that is the quicker.
constexpr Length largest_advanced_group = 32;

// Items of one kind are equally frequent, so each kind is worked out once. A position is as
// frequent as its first use, and the later uses have a kind only where advance_group() needs it.
class Kinds {
 public:
  explicit Kinds(const Problem& problem, bool advances = false) {
    for (const ItemGroup& group : groups_of(problem.items)) {
      const bool as_before = group.copies == 1 && !kinds_.empty() &&
                             kinds_.back().weight == group.weight && kinds_.back().copies == 1;
      const bool every_place = advances && group.copies <= largest_advanced_group;
      const std::size_t first_kind = kinds_.size();
      Kind kind{group.weight, group.copies, 1, 0};
      for (auto item = group.items.rbegin(); item != group.items.rend();
           kind.place += item++->copies) {
        if (!as_before) kinds_.push_back(kind);
        if (item->held == 0) members_.emplace_back(item->bit, kinds_.size() - 1);
        for (Length use = 1; every_place && use < item->copies; ++use)
          kinds_.push_back({kind.weight, kind.copies, kind.place + use, 0});
      }
      const std::span own = std::span(kinds_).subspan(first_kind);
      for (Kind& each : own) each.places = std::ssize(own);
    }
    for_each_bit(problem.base, [&](std::size_t bit) { members_.emplace_back(bit, in_all); });
    std::sort(members_.begin(), members_.end());
  }

  /// Those of one group are neighbours, by ascending place.
  const std::vector<Kind>& all() const { return kinds_; }

  void report(Group group, const mpz_class& subsets, const std::vector<mpz_class>& by_kind,
              const GroupSink& sink) const {
    for (const auto& [bit, kind] : members_) {
      sink({group.sum, group.length, bit}, kind == in_all ? subsets : by_kind[kind]);
    }
  }

 private:
  static constexpr std::size_t in_all = SIZE_MAX;
  std::vector<Kind> kinds_;
  std::vector<std::pair<std::uint32_t, std::size_t>> members_;
};

// How many subsets with one of `sums` hold a given item of this kind.
mpz_class frequency(const Row& row, Sums sums, const Kind& kind, Supervisor& supervisor) {
  // The table has a term for each step of the loop below only if it holds one of the sums.
  if (row.lattice.terms(sums).empty()) return 0;
  const Length period = kind.copies + 1;
  if (kind.weight == 0) return row.count(sums) / period * (period - kind.place);
  const Lattice& lattice = row.lattice;
  const Sums all{lattice.origin, lattice.origin + lattice.degree * lattice.step};
  const bool towards_zero = sums.lo - all.lo <= all.hi - sums.hi;
  // SD[s - w] - SD[s - 2w] + ..., or the other way SD[s] - SD[s + w] + ...
  const bool backwards = towards_zero == (kind.weight > 0);
  const Sum stride = (backwards ? -period : period) * kind.weight;
  mpz_class total;
  const auto add_every_period = [&](Length moved, Sign sign) {
    std::uint16_t tick = 0;
    for (Sums at = sums + moved * kind.weight; !(at & all).empty(); at = at + stride) {
      if (++tick == 0) supervisor.poll();
      row.add_to(total, at, sign);
    }
  };
  add_every_period(backwards ? -kind.place : 0, Sign::plus);
  add_every_period(backwards ? -period : period - kind.place, Sign::minus);
  return total;
}

// A group's frequencies at `sum`, from those at `sum` less the magnitude of its weight. Adding a
// copy turns the subsets with at least k - 1 copies, but not all of them, into those with at least
// k.
void advance_group(const Row& row, Sum sum, Sum weight, std::span<const mpz_class> before,
                   std::span<mpz_class> after) {
  const std::size_t last = before.size() - 1;
  if (weight > 0) {
    after[0] = -before[last];
    row.add_to(after[0], {sum - weight, sum - weight});
    for (std::size_t i = 1; i <= last; ++i) after[i] = before[i - 1] - before[last];
  } else {
    after[last] = -before[0];
    row.add_to(after[last], {sum, sum});
    for (std::size_t i = 0; i < last; ++i) after[i] = before[i + 1] + after[last];
  }
}

// Keeps each group's last frequencies, as far back as the recurrence looks, for every next sum.
void tabulate_each_sum(const Problem& problem, const Row& row, const Kinds& kinds,
                       Supervisor& supervisor, const GroupSink& sink) {
  const Sums sums = row.lattice.snapped(problem.sums);
  const Sum step = row.lattice.step;
  const Sum terms = row.lattice.terms(sums).size();
  const auto look_back = [&](const Kind& kind) {
    const Sum apart = magnitude(kind.weight) / step;
    return static_cast<std::size_t>(apart < terms && kind.places == kind.copies ? apart : 0);
  };
  double kept = 0;
  for (const Kind& kind : kinds.all()) kept += static_cast<double>(look_back(kind));
  // A count has up to a bit for each item, beside its mpz_class and its allocation.
  constexpr double count_overhead = 48;
  supervisor.require(kept * (count_overhead + static_cast<double>(problem.size()) / 8),
                     "counting by element");
  std::vector<std::vector<mpz_class>> history;  // under each group's first kind
  for (const Kind& kind : kinds.all())
    history.emplace_back(kind.place == 1 ? look_back(kind) * kind.copies : 0);

  std::vector<mpz_class> current(history.size());
  for (std::size_t term = 0; term < terms; ++term) {
    const Sum sum = sums.lo + term * step;
    supervisor.poll();
    for (std::size_t first = 0; first < current.size(); first += kinds.all()[first].places) {
      const Kind& kind = kinds.all()[first];
      const std::span now = std::span(current).subspan(first, kind.places);
      const std::size_t back = look_back(kind);
      const std::span past =
          back == 0 ? std::span<mpz_class>()
                    : std::span(history[first]).subspan(term % back * now.size(), now.size());
      if (back == 0 || term < back) {
        for (std::size_t i = 0; i < now.size(); ++i)
          now[i] = frequency(row, {sum, sum}, kinds.all()[first + i], supervisor);
      } else {
        advance_group(row, sum, kind.weight, past, now);
      }
      std::copy_n(now.begin(), past.size(), past.begin());
    }
    kinds.report({sum}, row.count({sum, sum}), current, sink);
  }
}

}  // namespace

void tabulate_elements(const Problem& problem, const Row& row, bool by_sum, Supervisor& supervisor,
                       const GroupSink& sink) {
  const Kinds kinds(problem, by_sum);
  if (by_sum) return tabulate_each_sum(problem, row, kinds, supervisor, sink);
  std::vector<mpz_class> frequencies;
  for (const Kind& kind : kinds.all()) {
    supervisor.poll();
    frequencies.push_back(frequency(row, problem.sums, kind, supervisor));
  }
  kinds.report({}, row.count(problem.sums), frequencies, sink);
}

void tabulate_elements(const Problem& problem, const LengthRows& rows,
                       const std::vector<Share>& shares, Supervisor& supervisor,
                       const GroupSink& sink) {
  const Kinds kinds(problem);
  std::vector frequencies(shares.size(), std::vector<mpz_class>(kinds.all().size()));
  const bool backwards = rows.reaches_down();
  rows.visit(rows.lengths(), [&](Length source, const Row& row) {
    const Lengths served = backwards ? Lengths{source + 1, problem.lengths.hi} : Lengths{0, source};
    for (std::size_t share = 0; share < shares.size(); ++share) {
      const Lengths lengths = served & shares[share].lengths;
      for (Length length = lengths.lo; length <= lengths.hi; ++length) {
        const Length moved = source - length;
        for (std::size_t i = 0; i < kinds.all().size(); ++i) {
          if (i % 64 == 0) supervisor.poll();
          const Kind& kind = kinds.all()[i];
          if (const std::optional<Sign> sign = kind.sign_at(moved))
            row.add_to(frequencies[share][i], shares[share].sums + moved * kind.weight, *sign);
        }
      }
    }
  });
  for (std::size_t share = 0; share < shares.size(); ++share) {
    kinds.report({shares[share].sums.lo, shares[share].lengths.lo}, shares[share].count,
                 frequencies[share], sink);
  }
}

}  // namespace sumforge::kernels
