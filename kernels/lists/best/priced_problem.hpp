// A problem with a cost to minimise, restated so that every departure from one subset adds to it.
//
// Give each sum a price, and take its worth off every item's cost. The *base* holds the items whose
// cost is then negative. Any subset costs a constant bound, plus the *loss* of each item in which
// it departs from the base, plus the price of each sum's slack. No term is negative. So the subsets
// that cost at most D more than the bound differ from the base only in items with a loss up to D,
// which are few.
//
// That holds for any prices. The best ones come from the linear relaxation, in doubles. They are
// rounded to fixed point, and all that follows is worked out in whole numbers.
#pragma once

#include "kernels/lists/model/constraints.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// A subset costs `offset`, and `factor` times its sum in `column`.
struct LinearCost {
  Column column;
  Sum factor = 1;
  Sum offset = 0;

  Sum of(MaskView subset) const { return offset + factor * column.sum_of(subset); }
};

/// A subset differs from the base in so many uses of this variable.
struct Departure {
  std::uint32_t variable;
  std::uint32_t times;
};

class PricedProblem {
 public:
  /// A variable, as it departs from the base by one use after another.
  struct Variable {
    ItemGroup group;
    /// Whether the base has all its uses, so that departing takes them away.
    bool is_in_base;
    /// Each departure adds these. The loss is in fixed point, as allowance() is.
    Sum cost;
    Sum loss;
    /// This is its index in the constraint system.
    std::size_t index;
  };

  PricedProblem(Problem problem, LinearCost cost, Supervisor& supervisor);
  // Its variables refer to its own items.
  PricedProblem(const PricedProblem&) = delete;
  PricedProblem& operator=(const PricedProblem&) = delete;

  /// No subset has a cost outside these. They are empty if it was proved that there is none.
  Sums costs() const { return costs_; }
  /// Returns those of `costs` from the first to the last that a subset might have.
  Sums possible(Sums costs) const;

  /// Ascending by loss.
  const std::vector<Variable>& variables() const { return variables_; }
  const Mask& base() const { return base_; }
  Sum cost_of_base() const { return cost_of_base_; }
  const LinearCost& cost() const { return cost_; }

  /// Returns what the losses of a subset add up to at most, if it costs at most so much.
  Sum allowance(Sum cost) const;
  /// Returns the least cost whose allowance is more than this loss.
  Sum cost_above(Sum loss) const;
  /// Returns how many of the first variables can depart at that cost.
  std::size_t free_variables(Sum cost) const;
  /// Returns the rows that departures of those variables have to meet. Sums with too much slack are
  /// left out.
  std::vector<Constraint> rows_up_to(Sum cost) const;

  /// If just one row has a price, returns the length of the relaxation's best subset.
  std::optional<double> relaxed_length() const;
  /// Whether so many losses are zero that the costs say little about where the subsets are.
  bool is_flat() const { return is_flat_; }
  /// Returns the subsets with these costs as an ordinary problem. With `most_free`, it has only
  /// those that depart from the base in none but so many of the first variables.
  Problem band(Sums costs, std::size_t most_free = SIZE_MAX) const;

  /// Whether the variable is one item with one use, and so flips one bit.
  bool is_one_bit(std::size_t variable) const { return only_bits_[variable] != UINT32_MAX; }
  /// Turns the base into the subset that departs from it so often in this variable.
  void depart(std::span<Word> mask, std::size_t variable, Length departures) const {
    if (is_one_bit(variable)) return flip(mask, only_bits_[variable]);
    const ItemGroup& group = variables_[variable].group;
    if (variables_[variable].is_in_base) group.flip(mask, group.copies);
    group.flip(mask, variables_[variable].is_in_base ? group.copies - departures : departures);
  }
  void write(std::span<const Departure> path, std::span<Word> mask) const {
    std::ranges::copy(base_, mask.begin());
    for (const auto [variable, times] : path) depart(mask, variable, times);
  }
  /// Returns a subset's departures, by descending variable.
  std::vector<Departure> departures_of(MaskView subset) const;

 private:
  std::size_t priced_rows() const {
    return prices_.size() - static_cast<std::size_t>(std::ranges::count(prices_, 0));
  }
  void narrow_lengths();
  void set_prices(const std::vector<double>& prices);
  Sums sums_within(std::size_t row, Sum allowance) const;
  std::optional<Sum> multiple_of_costs(std::size_t row) const;

  Problem problem_;
  LinearCost cost_;
  ConstraintSystem system_;
  /// A subset costs `origin_`, and `unit_` times the total of these, which share no factor.
  std::vector<Sum> unit_costs_;
  Sum origin_ = 0;
  Sum unit_ = 1;

  /// The prices by row, and the bound on the total of the unit costs, have this many binary places.
  int places_ = 0;
  std::vector<Sum> prices_;
  Sum bound_ = 0;

  Sums costs_;
  std::vector<Variable> variables_;
  /// For each bit of a mask, this is the variable whose field it is in.
  std::vector<std::uint32_t> variable_at_;
  /// For each variable that is one bit, this is that bit. It spares a look at the variable itself.
  std::vector<std::uint32_t> only_bits_;
  Mask base_;
  Sum cost_of_base_ = 0;
  bool is_flat_ = false;
};

/// One or two problems, whose subsets are merged into one listing. On a tie, those of the first
/// problem come first.
using PricedProblems = std::vector<std::shared_ptr<const PricedProblem>>;

/// Returns the problem, or nothing if it was proved to have no subset. With `may_split`, it returns
/// the short and the long subsets as two problems if that gives far better bounds.
PricedProblems priced(const Problem& problem, const LinearCost& cost, bool may_split,
                      Supervisor& supervisor);

}  // namespace sumforge::kernels
