#include "kernels/lists/model/simplex.hpp"

#include <cmath>
#include <numeric>
#include <optional>

namespace sumforge::kernels {
namespace {

// A bound that is missed by less than this counts as met, and a smaller pivot counts as zero.
constexpr double simplex_tolerance = 1e-9;
// Long steps need a few pivots for each row. The limit also ends any cycling.
constexpr std::size_t most_pivots_per_row = 8;

using Vector = std::vector<double>;

// Each row has a slack variable that equals it and carries its bounds. The slacks come after the
// program's own variables, and are the first basis.
class DualSimplex {
 public:
  DualSimplex(const LinearProgram& program, std::size_t objective, double sign)
      : program_(program),
        size_(program.most.size()),
        objective_(objective),
        basis_(program.rows.size()),
        inverse_(basis_.size(), Vector(basis_.size())),
        multipliers_(basis_.size()),
        is_basic_(size_ + basis_.size()) {
    for (const double most : program.most) bounds_.push_back({0, most});
    bounds_.insert(bounds_.end(), program.row_bounds.begin(), program.row_bounds.end());
    for (std::size_t j = 0; j < basis_.size(); ++j) {
      basis_[j] = size_ + j;
      is_basic_[size_ + j] = true;
      inverse_[j][j] = -1;
    }
    multipliers_[objective] = sign;
    profits_ = combination(multipliers_);
    profits_[size_ + objective] = 0;
    for (std::size_t i = 0; i < bounds_.size(); ++i)
      values_.push_back(profits_[i] > 0 ? bounds_[i].hi : bounds_[i].lo);
  }

  Vector solve(Supervisor& supervisor) && {
    for (std::size_t pivots = 0; pivots < most_pivots_per_row * basis_.size(); ++pivots) {
      supervisor.poll();
      const auto [leaving, excess] = worst_violation();
      if (std::abs(excess) < simplex_tolerance) break;
      Vector direction = inverse_[leaving];
      for (double& entry : direction) entry *= std::copysign(1.0, excess);
      const Vector slopes = combination(direction);
      const std::optional<std::size_t> entering = long_step(slopes, std::abs(excess));
      if (!entering) return direction;
      const double step = -profits_[*entering] / slopes[*entering];
      for (std::size_t i = 0; i < profits_.size(); ++i) profits_[i] += step * slopes[i];
      for (std::size_t j = 0; j < basis_.size(); ++j) multipliers_[j] += step * direction[j];
      const Interval<double> bounds = bounds_[basis_[leaving]];
      values_[basis_[leaving]] = excess > 0 ? bounds.hi : bounds.lo;
      pivot(leaving, *entering);
    }
    return std::move(multipliers_);
  }

 private:
  // Returns, for each variable, the rows' coefficients weighted by `factors`.
  Vector combination(const Vector& factors) const {
    Vector all(size_ + factors.size());
    for (std::size_t j = 0; j < factors.size(); ++j) {
      if (factors[j] == 0) continue;
      for (std::size_t i = 0; i < size_; ++i) all[i] += factors[j] * program_.rows[j][i];
      all[size_ + j] = -factors[j];
    }
    return all;
  }

  double coefficient(std::size_t row, std::size_t variable) const {
    if (variable < size_) return program_.rows[row][variable];
    return variable == size_ + row ? -1 : 0;
  }

  // Returns the place in the basis of the variable that is farthest outside its bounds, and by how
  // much it is above them, or if negative below. The objective's slack never leaves.
  std::pair<std::size_t, double> worst_violation() const {
    Vector nonbasic(basis_.size());
    for (std::size_t i = 0; i < values_.size(); ++i) {
      if (is_basic_[i] || values_[i] == 0) continue;
      for (std::size_t j = 0; j < basis_.size(); ++j) nonbasic[j] += values_[i] * coefficient(j, i);
    }
    std::pair<std::size_t, double> worst{0, 0};
    for (std::size_t j = 0; j < basis_.size(); ++j) {
      const double value =
          -std::inner_product(nonbasic.begin(), nonbasic.end(), inverse_[j].begin(), 0.0);
      const auto [least, most] = bounds_[basis_[j]];
      const double excess = value - std::clamp(value, least, most);
      if (j != objective_ && std::abs(excess) > std::abs(worst.second)) worst = {j, excess};
    }
    return worst;
  }

  // Moves variables to their other bound, cheapest first, until the next would more than remove the
  // excess. Returns that one, or nothing if all of them together are not enough.
  std::optional<std::size_t> long_step(const Vector& slopes, double excess) {
    std::vector<std::pair<double, std::size_t>> helpful;
    for (std::size_t i = 0; i < slopes.size(); ++i) {
      const double room = (slopes[i] > 0 ? bounds_[i].hi : bounds_[i].lo) - values_[i];
      if (!is_basic_[i] && room != 0 && std::abs(slopes[i]) > simplex_tolerance)
        helpful.emplace_back(std::abs(profits_[i] / slopes[i]), i);
    }
    std::ranges::sort(helpful);
    for (const auto& [price, i] : helpful) {
      excess -= std::abs(slopes[i]) * (bounds_[i].hi - bounds_[i].lo);
      if (excess < simplex_tolerance) return i;
      values_[i] = slopes[i] > 0 ? bounds_[i].hi : bounds_[i].lo;
    }
    return std::nullopt;
  }

  void pivot(std::size_t leaving, std::size_t entering) {
    Vector column(basis_.size());
    for (std::size_t j = 0; j < basis_.size(); ++j) {
      for (std::size_t k = 0; k < basis_.size(); ++k)
        column[j] += inverse_[j][k] * coefficient(k, entering);
    }
    for (double& entry : inverse_[leaving]) entry /= column[leaving];
    for (std::size_t j = 0; j < basis_.size(); ++j) {
      for (std::size_t k = 0; j != leaving && k < basis_.size(); ++k)
        inverse_[j][k] -= column[j] * inverse_[leaving][k];
    }
    is_basic_[std::exchange(basis_[leaving], entering)] = false;
    is_basic_[entering] = true;
  }

  const LinearProgram& program_;
  std::size_t size_;
  std::size_t objective_;
  std::vector<std::size_t> basis_;
  /// The inverse of the matrix of the basic variables' coefficients, a row for each of them.
  std::vector<Vector> inverse_;
  Vector multipliers_;
  /// The next four have an entry for each variable. A profit is the reduced cost, and a value
  /// means something only while its variable is outside the basis.
  std::vector<bool> is_basic_;
  std::vector<Interval<double>> bounds_;
  Vector profits_;
  Vector values_;
};

}  // namespace

std::vector<double> row_multipliers(const LinearProgram& program, std::size_t objective,
                                    double sign, Supervisor& supervisor) {
  return DualSimplex(program, objective, sign).solve(supervisor);
}

}  // namespace sumforge::kernels
