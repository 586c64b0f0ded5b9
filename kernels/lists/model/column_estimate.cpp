// The saddle-point estimate of estimate.cpp, in several dimensions. Each subset is weighted by
// e^(tilts . sums), and Newton's method finds the tilts that bring every mean into its range. The
// sums are then about normal, and each counts with the spread that those before it leave it, so
// that a tax which follows from the amount narrows the family only by its rounding.
#include "kernels/lists/model/column_estimate.hpp"

#include <cmath>
#include <numeric>

#include "kernels/counting/bounds.hpp"
#include "kernels/lists/model/estimate.hpp"

namespace sumforge::kernels {
namespace {

// A step takes the square of the columns for each item, and more of them change no choice.
constexpr std::size_t most_estimated_columns = 16;
constexpr int most_newton_steps = 30;
constexpr int most_step_halvings = 20;
// The search ends once a step changes the estimate by less than this share.
constexpr double negligible_gain = 0.02;
// Each variance is raised by this share, which is above the rounding of the elimination.
constexpr double variance_margin = 1e-13;

using Vector = std::vector<double>;

class Saddle {
 public:
  Saddle(const Problem& problem, const std::vector<ItemColumn>& columns) : tilts_(columns.size()) {
    for (const ItemColumn& column : columns) {
      ranges_.push_back({static_cast<double>(column.sums.lo), static_cast<double>(column.sums.hi)});
      sizes_.push_back(static_cast<double>(column.sums.size()));
    }
    for (const ItemGroup& group : groups_of(problem.items)) {
      Row& row = rows_.emplace_back(Row{{}, group.copies});
      for (const ItemColumn& column : columns)
        row.weights.push_back(static_cast<double>(
            column.weights[static_cast<std::size_t>(group.items.data() - problem.items.data())]));
    }
  }

  double log_subsets() {
    double bound = log_bound(tilts_);
    for (int step = 0; step < most_newton_steps; ++step) {
      const double before = std::exchange(bound, descend(bound));
      if (before - bound < negligible_gain) break;
    }
    Moments moments = moments_at_tilts();
    std::vector<std::size_t> all(tilts_.size());
    std::iota(all.begin(), all.end(), 0);
    eliminate(moments, all);
    for (const std::size_t i : all) {
      const double width = std::min(sizes_[i], 1 + 1 / std::abs(tilts_[i]));
      bound +=
          std::min(0.0, std::log(width / (root_of_two_pi * std::sqrt(moments.covariance[i][i]))));
    }
    return bound;
  }

 private:
  struct Row {
    Vector weights;
    Length copies;
  };
  struct Moments {
    /// How far each mean is from the sum that its tilt aims at.
    Vector gaps;
    std::vector<Vector> covariance;
  };

  static double tilt_of(const Row& row, const Vector& tilts) {
    return std::inner_product(tilts.begin(), tilts.end(), row.weights.begin(), 0.0);
  }

  // The logarithm of Chernoff's bound on the number of subsets.
  double log_bound(const Vector& tilts) const {
    double bound = 0;
    for (const Row& row : rows_) {
      const double tilt = tilt_of(row, tilts);
      bound += log_factor(std::abs(tilt), row.copies) +
               std::max(tilt, 0.0) * static_cast<double>(row.copies);
    }
    for (std::size_t i = 0; i < tilts.size(); ++i)
      bound -= tilts[i] * (tilts[i] > 0 ? ranges_[i].lo : ranges_[i].hi);
    return bound;
  }

  Moments moments_at_tilts() const {
    const std::size_t size = tilts_.size();
    Vector means(size);
    Moments moments{Vector(size), std::vector(size, Vector(size))};
    for (const Row& row : rows_) {
      const double tilt = tilt_of(row, tilts_);
      const auto [fewer, variance] = geometric_uses(std::abs(tilt), row.copies);
      const double uses = tilt > 0 ? static_cast<double>(row.copies) - fewer : fewer;
      for (std::size_t i = 0; i < size; ++i) {
        means[i] += uses * row.weights[i];
        for (std::size_t j = 0; j < size; ++j)
          moments.covariance[i][j] += variance * row.weights[i] * row.weights[j];
      }
    }
    for (std::size_t i = 0; i < size; ++i) {
      const auto [lo, hi] = ranges_[i];
      const double aim = tilts_[i] > 0 ? lo : tilts_[i] < 0 ? hi : std::clamp(means[i], lo, hi);
      moments.gaps[i] = aim - means[i];
      // Sums are whole numbers, so even one that is certain has a spread of about a unit.
      moments.covariance[i][i] += variance_margin * moments.covariance[i][i] + 1.0 / 12;
    }
    return moments;
  }

  // Gaussian elimination. It leaves on the diagonal each variance given the sums before it.
  static void eliminate(Moments& moments, std::span<const std::size_t> columns) {
    auto& [gaps, covariance] = moments;
    for (; !columns.empty(); columns = columns.subspan(1)) {
      const std::size_t pivot = columns[0];
      covariance[pivot][pivot] = std::max(covariance[pivot][pivot], 1.0 / 12);
      for (const std::size_t i : columns.subspan(1)) {
        const double factor = covariance[i][pivot] / covariance[pivot][pivot];
        gaps[i] -= factor * gaps[pivot];
        for (const std::size_t j : columns) covariance[i][j] -= factor * covariance[pivot][j];
      }
    }
  }

  // A step of Newton's method, for the columns that are tilted or out of their range.
  Vector newton_step() const {
    Moments moments = moments_at_tilts();
    std::vector<std::size_t> active;
    for (std::size_t i = 0; i < tilts_.size(); ++i) {
      if (tilts_[i] != 0 || moments.gaps[i] != 0 || sizes_[i] == 1) active.push_back(i);
    }
    eliminate(moments, active);
    Vector step(tilts_.size());
    std::ranges::reverse(active);
    for (const std::size_t i : active) {
      const Vector& row = moments.covariance[i];
      step[i] = (moments.gaps[i] - std::inner_product(row.begin(), row.end(), step.begin(), 0.0)) /
                row[i];
    }
    return step;
  }

  // Takes as much of that step as lowers the bound, and returns the new bound. The tilt of a range
  // stops at zero, where it changes the end that it aims at.
  double descend(double bound) {
    const Vector step = newton_step();
    for (int halving = 0; halving < most_step_halvings; ++halving) {
      Vector tilts = tilts_;
      for (std::size_t i = 0; i < tilts.size(); ++i) {
        tilts[i] += std::ldexp(step[i], -halving);
        if (sizes_[i] > 1 && tilts[i] * tilts_[i] < 0) tilts[i] = 0;
      }
      if (const double lower = log_bound(tilts); lower < bound) {
        tilts_ = std::move(tilts);
        return lower;
      }
    }
    return bound;
  }

  std::vector<Row> rows_;
  std::vector<Interval<double>> ranges_;
  Vector sizes_;
  Vector tilts_;
};

}  // namespace

double estimate_log_subsets(const Problem& problem, std::vector<ItemColumn> columns) {
  if (std::ranges::any_of(columns, [](const ItemColumn& column) { return column.sums.empty(); }))
    return -HUGE_VAL;
  if (problem.by_length) columns.insert(columns.begin(), length_column(problem));
  columns.resize(std::min(columns.size(), most_estimated_columns));
  return Saddle(problem, columns).log_subsets();
}

}  // namespace sumforge::kernels
