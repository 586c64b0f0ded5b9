#include "kernels/lists/tree/column_bounds.hpp"

namespace sumforge::kernels {

ColumnBounds::ColumnBounds(const ReducedProblem& reduced) : reduced_(reduced) {
  for (const Column& column : reduced.also) {
    std::vector<Extremes>& extremes = extremes_.emplace_back(1);
    for (const Item& item : reduced.items) {
      const Sum weight = column.weight_of(item);
      Extremes more = extremes.back();
      (weight < 0 ? more.sums.lo : more.sums.hi) += weight * item.copies;
      if (extremes.size() == 1) more.weights = {weight, weight};
      more.weights = {std::min(more.weights.lo, weight), std::max(more.weights.hi, weight)};
      extremes.push_back(more);
    }
  }
}

bool ColumnBounds::allow(MaskView chosen, Length items, Length length) const {
  for (std::size_t i = 0; i < extremes_.size(); ++i) {
    const Column& column = reduced_.also[i];
    const auto& [sums, weights] = extremes_[i][static_cast<std::size_t>(items)];
    Sums lacking = (column.sums - column.sum_of(chosen)) & sums;
    if (reduced_.by_length) lacking = lacking & Sums{length * weights.lo, length * weights.hi};
    if (lacking.empty()) return false;
  }
  return true;
}

}  // namespace sumforge::kernels
