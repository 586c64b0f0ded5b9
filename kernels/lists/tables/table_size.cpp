#include "kernels/lists/tables/table_size.hpp"

#include <cmath>
#include <numeric>

#include "kernels/counting/bounds.hpp"
#include "kernels/lists/tables/codes.hpp"

namespace sumforge::kernels {
namespace {

// With more, the bound is tighter and takes longer.
constexpr std::size_t rounded_sums = 1024;

}  // namespace

TableSize::TableSize(const ReducedProblem& reduced) : reduced_(&reduced) {
  if (!reduced.repeats || reduced.by_length) return;
  unit_ = reduced.sums.hi / rounded_sums + 1;
  by_sum_.resize(static_cast<std::size_t>(reduced.sums.hi / unit_) + 1);
  by_sum_[0] = 1;
}

TableSize TableSize::with(const ItemGroup& group) const {
  TableSize more = *this;
  const std::size_t ways = static_cast<std::size_t>(group.copies) + 1;
  more.uses_ += group.copies;
  more.groups_ += 1;
  more.total_ += group.total();
  more.all_subsets_ *= static_cast<double>(ways);
  more.all_bits_ += std::log2(ways);
  more.code_bits_ += reduced_->repeats ? code_bits(group) : group.items.size();

  std::vector<double>& counts = more.by_sum_;
  const auto step = static_cast<std::size_t>(std::min<Sum>(group.weight / unit_, rounded_sums));
  if (step == 0) {
    for (double& count : counts) count *= static_cast<double>(ways);
    return more;
  }
  for (std::size_t sum = step; sum < counts.size(); ++sum) counts[sum] += counts[sum - step];
  for (std::size_t sum = counts.size(); sum-- > ways * step;)
    counts[sum] -= counts[sum - ways * step];
  return more;
}

double TableSize::subsets() const {
  if (!reduced_->repeats) return all_subsets_;
  if (!reduced_->by_length) return std::reduce(by_sum_.begin(), by_sum_.end());
  return std::min(all_subsets_, std::exp2(binomial_bits(groups_ + reduced_->length(), groups_)));
}

double TableSize::bits() const { return reduced_->repeats ? std::log2(subsets()) : all_bits_; }

bool TableSize::can_be_tabulated() const {
  return code_bits_ <= most_code_bits && can_add_offsets(total_, uses_);
}

}  // namespace sumforge::kernels
