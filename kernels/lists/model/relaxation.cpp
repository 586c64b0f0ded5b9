#include "kernels/lists/model/relaxation.hpp"

#include <cmath>

#include "kernels/big.hpp"
#include "kernels/lists/model/columns.hpp"
#include "kernels/lists/model/simplex.hpp"

namespace sumforge::kernels {
namespace {

// The relaxation keeps the narrowest sums, up to this many rows with the length.
constexpr std::size_t most_rows = 16;
// One linear program and its check take about this many steps for each row and item.
constexpr double steps_per_entry = 250;
constexpr double most_relaxation_steps = 3e7;

// The multipliers are scaled by this power of two, which makes them whole for any weights.
constexpr int multiplier_bits = 180;

class Relaxation {
 public:
  // The first row is the length.
  Relaxation(const Problem& problem, std::vector<ItemColumn> rows)
      : rows_(std::move(rows)), found_{problem.lengths, {}} {
    for (const Item& item : problem.items) {
      program_.most.push_back(item.copies);
      found_.uses.push_back({0, item.copies});
    }
    for (const auto& [weights, sums, reach] : rows_) {
      double scale = 1;
      for (const Sum weight : weights)
        scale = std::max(scale, static_cast<double>(magnitude(weight)));
      const auto scaled = [scale](Sum value) { return static_cast<double>(value) / scale; };
      std::ranges::transform(weights, std::back_inserter(program_.rows.emplace_back()), scaled);
      program_.row_bounds.push_back({scaled(sums.lo), scaled(sums.hi)});
      scales_.push_back(scale);
    }
  }

  Implications solve(Supervisor& supervisor) && {
    const double steps_each =
        steps_per_entry * static_cast<double>(rows_.size() * found_.uses.size());
    double steps = 0;
    for (std::size_t row = 0; row < rows_.size() && steps < most_relaxation_steps; ++row) {
      for (const double sign : {1.0, -1.0}) {
        if (found_.lengths.empty()) break;
        apply(whole_multipliers(row_multipliers(program_, row, sign, supervisor)));
        steps += steps_each;
      }
    }
    return std::move(found_);
  }

 private:
  std::vector<mpz_class> whole_multipliers(const std::vector<double>& multipliers) const {
    std::vector<mpz_class> whole(rows_.size());
    for (std::size_t j = 0; j < rows_.size(); ++j) {
      const double value = std::ldexp(multipliers[j] / scales_[j], multiplier_bits);
      if (std::isfinite(value)) whole[j] = value;
    }
    return whole;
  }

  // Draws the conclusions from one inequality, in whole numbers.
  void apply(const std::vector<mpz_class>& multipliers) {
    std::vector<mpz_class> gains(found_.uses.size());
    mpz_class slack;
    for (std::size_t j = 0; j < rows_.size(); ++j) {
      if (multipliers[j] == 0) continue;
      for (std::size_t i = 0; i < gains.size(); ++i) {
        if (rows_[j].weights[i] != 0) gains[i] += multipliers[j] * to_big(rows_[j].weights[i]);
      }
      slack -= multipliers[j] * to_big(multipliers[j] > 0 ? rows_[j].sums.lo : rows_[j].sums.hi);
    }
    for (std::size_t i = 0; i < gains.size(); ++i)
      slack += gains[i] * (gains[i] > 0 ? found_.uses[i].hi : found_.uses[i].lo);
    if (slack < 0) {
      found_.lengths = {};
      return;
    }
    for (std::size_t i = 0; i < gains.size(); ++i)
      found_.uses[i] = within_slack(found_.uses[i], gains[i], slack);
    const Sums lengths = rows_[0].sums;
    found_.lengths = found_.lengths & within_slack({static_cast<Length>(lengths.lo),
                                                    static_cast<Length>(lengths.hi)},
                                                   -multipliers[0], slack);
  }

  // Returns the values that lose no more than `slack` against the best one, if each unit adds
  // `gain`.
  static Lengths within_slack(Lengths values, const mpz_class& gain, const mpz_class& slack) {
    if (abs(gain) * (values.hi - values.lo) <= slack) return values;
    const Length distance = mpz_class(slack / abs(gain)).get_si();
    return gain > 0 ? Lengths{values.hi - distance, values.hi}
                    : Lengths{values.lo, values.lo + distance};
  }

  std::vector<ItemColumn> rows_;
  /// The program's rows are those above, each divided by its scale.
  LinearProgram program_;
  std::vector<double> scales_;
  Implications found_;
};

}  // namespace

Implications implications_of_sums(const Problem& problem, Supervisor& supervisor) {
  std::vector<ItemColumn> rows = columns_of(problem);
  if (std::ranges::any_of(rows, &Sums::empty, &ItemColumn::sums)) return {};
  std::ranges::stable_sort(rows, {}, &ItemColumn::share_of_reach);
  rows.insert(rows.begin(), length_column(problem));
  rows.resize(std::min(rows.size(), most_rows));
  return Relaxation(problem, std::move(rows)).solve(supervisor);
}

}  // namespace sumforge::kernels
