#include "engine/search/best_sums.hpp"

#include "engine/runtime/decimals.hpp"

namespace sumforge::engine {

using kernels::Sums;

BestSums::BestSums(const CheckedQuery& checked, const Decimal& target)
    : checked_(checked),
      target_(target),
      twice_target_(units_around(2 * scaled(target), checked.decimals) - 2 * checked.base_sum),
      window_(checked.problem.hopeless() ? Sums{} : checked.problem.sums) {}

Sums BestSums::sums() const {
  const std::lock_guard lock(mutex_);
  return window_;
}

void BestSums::offer(MaskView subset) {
  if (!kernels::meets(checked_.problem.also, subset)) return;
  const Sum sum = checked_.sum_of(subset) - checked_.base_sum;
  const std::lock_guard lock(mutex_);
  if (!window_.contains(sum)) return;
  const Sums mirrored = twice_target_ - sum;
  const bool is_below = sum <= mirrored.lo;
  const Sums as_near = is_below ? Sums{sum + 1, mirrored.lo} : Sums{mirrored.hi, sum - 1};
  window_ = window_ & as_near;
  (is_below ? below_ : above_) = Found{sum, {subset.begin(), subset.end()}};
  std::optional<Found>& other = is_below ? above_ : below_;
  if (other && !as_near.contains(other->sum)) other.reset();
}

void BestSums::offer_all(MaskView subsets) {
  for (; subsets.size() >= checked_.words(); subsets = subsets.subspan(checked_.words()))
    offer(subsets.first(checked_.words()));
}

Sums BestSums::best() const {
  Sums sums{kernels::beyond_any_sum, -kernels::beyond_any_sum};
  for (const std::optional<Found>& found : {below_, above_}) {
    if (found) sums = {std::min(sums.lo, found->sum), found->sum};
  }
  return sums;
}

Mask BestSums::subsets() const {
  Mask words;
  for (const std::optional<Found>& found : {below_, above_}) {
    if (found) words.insert(words.end(), found->subset.begin(), found->subset.end());
  }
  return words;
}

Nearest BestSums::report(bool proved) const {
  const Sums sums = best() + checked_.base_sum;
  Nearest nearest{.sums = {checked_.decimal(sums.lo)}, .proved = proved};
  if (!sums.single()) nearest.sums.push_back(checked_.decimal(sums.hi));
  const int decimals = std::max(target_.decimals(), checked_.decimals);
  const mpz_class units = abs(scaled(nearest.sums[0], decimals) - scaled(target_, decimals));
  const Sum high = mpz_getlimbn(units.get_mpz_t(), 1);  // it may be beyond any sum
  nearest.distance = {high << 64 | mpz_getlimbn(units.get_mpz_t(), 0), decimals};
  return nearest;
}

}  // namespace sumforge::engine
