// The layered graph of a problem's partial sums, whose paths are its subsets.
//
// Step k decides how often one variable is chosen. A state before that step holds the partial sum
// of each row that has variables on both sides of the step. The variables of a category are decided
// one after another, so its row is part of the state only meanwhile, and a hundred categories cost
// no more states than one. A congruence has a state for each remainder.
//
// The states of a layer are numbered in a mixed radix, with the widest row as the lowest digit. A
// step thus maps long runs of states to long runs, and the graph itself is never stored.
#pragma once

#include <array>

#include "kernels/lists/model/constraints.hpp"

namespace sumforge::kernels {

class Trellis {
 public:
  /// The final states tell the totals of the `kept` rows apart.
  explicit Trellis(ConstraintSystem system, std::span<const std::size_t> kept = {});

  /// Whether the bounds alone show that there is no path.
  bool is_empty() const { return is_empty_; }
  std::size_t steps() const { return steps_.size(); }
  const ItemGroup& variable(std::size_t step) const { return steps_[step].variable; }

  /// Returns the number of states before the step, or for steps() the number of final states. The
  /// first layer has one state. The rest of the class works only if all layers fit a size_t.
  double states(std::size_t step) const { return states_[step]; }
  /// No number of paths to or from a state has more bits than this.
  double most_bits() const { return most_bits_; }

  /// Returns the state after the step, unless so many uses lead to no path.
  std::optional<std::size_t> successor(std::size_t step, std::size_t state, Length uses) const;

  /// Calls visit(from, to, size) for the runs of states that so many uses map to their successors.
  template <class Visit>
  void for_each_run(std::size_t step, Length uses, Visit visit) const {
    const Link& lowest = steps_[step].links.front();
    const auto width = static_cast<std::size_t>(lowest.from.size());
    for (std::size_t first = 0; first < static_cast<std::size_t>(states(step)); first += width) {
      const std::optional<std::size_t> start = higher_digits(step, first / width, uses);
      if (!start) continue;
      for (const Sum shift : lowest.shifts(uses)) {
        const Sums run = lowest.from & (lowest.to - shift);
        if (run.empty()) continue;
        visit(first + static_cast<std::size_t>(run.lo - lowest.from.lo),
              *start + static_cast<std::size_t>(run.lo + shift - lowest.to.lo),
              static_cast<std::size_t>(run.size()));
      }
    }
  }

  /// Returns how many totals of a kept row the final states tell apart.
  double totals_of(std::size_t row) const {
    return static_cast<double>(std::ranges::find(final_digits_, row, &FinalDigit::row)->size);
  }
  /// Returns the total of a kept row in a final state. For a congruence it is not reduced.
  Sum total_at(std::size_t final_state, std::size_t row) const;

 private:
  /// One row's part in a step.
  struct Link {
    /// These are its partial sums before and after the step.
    Sums from;
    Sums to;
    Sum weight;
    Sum modulus;
    /// This is the place value of its digit after the step, or zero if the row ends here.
    std::size_t stride = 0;

    /// Returns the two amounts by which a partial sum may move. At most one leads into `to`.
    std::array<Sum, 2> shifts(Length uses) const {
      if (modulus == 0) return {weight * uses, beyond_any_sum};
      const Sum shift = weight * uses % modulus;
      return {shift, shift - modulus};
    }
    std::optional<std::size_t> digit_after(std::size_t digit, Length uses) const;
  };

  struct Step {
    ItemGroup variable;
    /// The lowest digit comes first.
    std::vector<Link> links;
  };

  /// A digit d of the final states stands for the total `least + d * unit` of a row.
  struct FinalDigit {
    std::size_t row;
    Sum least;
    Sum unit;
    std::size_t stride;
    Sum size;
  };

  class Axis;
  void add_links(const Axis& axis, bool lasts_to_the_end);
  std::optional<std::size_t> higher_digits(std::size_t step, std::size_t digits, Length uses) const;

  std::vector<Step> steps_;
  std::vector<double> states_;
  std::vector<FinalDigit> final_digits_;
  double most_bits_ = 0;
  bool is_empty_ = false;
};

}  // namespace sumforge::kernels
