#include "kernels/checking/recurrence.hpp"

#include "kernels/build_steps.hpp"
#include "kernels/lists/model/reduced_problem.hpp"
#include "kernels/poll_timer.hpp"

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

// The fingerprints of the subsets of the items so far, by length and sum.
class FingerprintTable {
 public:
  FingerprintTable(const ReducedProblem& reduced, Residue of_base, Supervisor& supervisor)
      : reduced_(reduced),
        timer_(supervisor),
        step_(reduced.by_length ? 1 : 0),
        sums_(static_cast<Length>(reduced.sums.hi) + 1),
        total_(Totals(reduced.items).all()),
        cells_(static_cast<std::size_t>((reduced.length() + 1) * sums_), supervisor) {
    timer_.fill(cells_, Residue{});
    at(0, 0) = of_base;
  }

  /// Multiplies the table by 1 + x, where x is the item with this factor.
  void add_item(Sum weight, Residue factor) {
    so_far_ += weight;
    for (Length length = reduced_.length(); length >= step_; --length) {
      downwards(live_sums(reduced_, length, weight, so_far_, total_), [&](Length sum) {
        at(length, sum) = at(length, sum) + at(length - step_, sum - weight) * factor;
      });
    }
  }

  /// Multiplies the table by 1 + x + ... + x^copies, which is (1 - x^(copies + 1)) / (1 - x).
  void add_group(Sum weight, Length copies, Residue factor) {
    so_far_ += copies * weight;
    const Length times = copies + 1;
    const Residue power = factor.to_the(static_cast<std::uint64_t>(times));
    if (weight == 0 && step_ == 0) {
      const Residue one{1};
      const Residue series =
          factor == one ? Residue::of(times) : (power - one) * (factor - one).inverse();
      return upwards({0, sums_ - 1}, [&](Length sum) { at(0, sum) = at(0, sum) * series; });
    }
    for (Length length = reduced_.length(); length >= times * step_; --length) {
      downwards({times * weight, sums_ - 1}, [&](Length sum) {
        at(length, sum) =
            at(length, sum) - at(length - times * step_, sum - times * weight) * power;
      });
    }
    for (Length length = step_; length <= reduced_.length(); ++length) {
      upwards({weight, sums_ - 1}, [&](Length sum) {
        at(length, sum) = at(length, sum) + at(length - step_, sum - weight) * factor;
      });
    }
  }

  Residue of_wanted_sums() {
    Residue result;
    upwards(reduced_.sums, [&](Length sum) { result = result + at(reduced_.length(), sum); });
    return result;
  }

 private:
  // These two visit each of `sums`, which lie within a row, and poll on the way.
  template <class Visit>
  void upwards(Sums sums, Visit visit) {
    timer_.add(1);
    timer_.in_pieces(0, static_cast<std::size_t>(sums.size()), 1,
                     [&](std::size_t first, std::size_t last) {
                       for (std::size_t i = first; i < last; ++i)
                         visit(static_cast<Length>(sums.lo) + static_cast<Length>(i));
                     });
  }
  template <class Visit>
  void downwards(Sums sums, Visit visit) {
    upwards(sums, [&](Length sum) { visit(static_cast<Length>(sums.lo + sums.hi) - sum); });
  }

  Residue& at(Length length, Sum sum) {
    return cells_[static_cast<std::size_t>(length * sums_ + sum)];
  }

  const ReducedProblem& reduced_;
  PollTimer timer_;
  /// What an item adds to the length.
  Length step_;
  Length sums_;
  Sum total_;
  Sum so_far_ = 0;
  TableArray<Residue> cells_;
};

Residue fingerprint_of(const ReducedProblem& reduced, std::span<const Residue> weights,
                       Supervisor& supervisor) {
  Residue of_base{1};
  for_each_bit(reduced.base, [&](std::size_t bit) { of_base = of_base * weights[bit]; });
  FingerprintTable table(reduced, of_base, supervisor);
  for (const ItemGroup& group : groups_of(reduced.items)) {
    const Item& item = group.items[0];
    const Residue factor = item.inverted ? weights[item.bit].inverse() : weights[item.bit];
    group.copies == 1 ? table.add_item(item.weight, factor)
                      : table.add_group(item.weight, group.copies, factor);
  }
  return table.of_wanted_sums();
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
  // For each cell. A group with copies takes two passes, and over all the cells.
  constexpr double item_steps = 2;
  constexpr double group_steps = 6;
  Cost cost;
  for_each_instance(problem, supervisor, [&](const ReducedProblem& reduced) {
    const double cells =
        static_cast<double>(reduced.length() + 1) * static_cast<double>(reduced.sums.hi + 1);
    cost.bytes = std::max(cost.bytes, cells * sizeof(Residue));
    for (const ItemGroup& group : groups_of(reduced.items))
      cost.steps += cells * (group.copies == 1 ? item_steps : group_steps);
  });
  return cost;
}

}  // namespace sumforge::kernels
