#include "kernels/lists/tree/tuple_filter.hpp"

namespace sumforge::kernels {

TupleFilter::TupleFilter(const ReducedProblem& reduced, const SumIndex<Tuple>& index, Length length)
    : index_(index), length_(length) {
  // No item of a reduced problem is heavier than its greatest sum.
  const bool is_narrow = reduced.sums.hi < Sum{1} << 62;
  for (const Item& item : reduced.items) {
    if (!item.tied) {
      untied_.push_back(static_cast<std::uint16_t>(untied_below_.size() - 1));
      is_narrow ? narrow_weights_.push_back(static_cast<std::int64_t>(item.weight))
                : wide_weights_.push_back(item.weight);
    }
    untied_below_.push_back(static_cast<std::uint32_t>(untied_.size()));
  }
}

BuildSteps TupleFilter::build_steps(std::size_t parts, Supervisor& supervisor) {
  const auto allocate = [this, &supervisor](std::size_t) {
    lightest_top_ = {index_.slots() + 1, supervisor};
    lightest_top_.back() = UINT16_MAX;
  };
  const auto fill = [this, parts](std::size_t part) {
    const auto [first, last] = part_of(index_.slots(), part, parts);
    for (std::size_t slot = first; slot < last; ++slot) {
      int lightest = UINT16_MAX;
      for (const Tuple& tuple : index_.values_in(slot))
        lightest = std::min(lightest, length_ == 0 ? 0 : tuple[0] + 1);
      lightest_top_[slot] = static_cast<std::uint16_t>(lightest);
    }
  };
  return {{1, allocate}, {parts, fill}};
}

std::size_t TupleFilter::test(Sums sums, Lengths& tops, Batch& passed) const {
  const std::size_t last = untied_below_[static_cast<std::size_t>(tops.hi + 1)];
  const std::size_t lowest = untied_below_[static_cast<std::size_t>(tops.lo)];
  const std::size_t first = last - std::min(batch_size, last - lowest);
  tops.hi = (first == lowest ? tops.lo : untied_[first]) - 1;
  if (sums.size() > Sum{1} << index_.shift()) {  // the sums may lie in more than two slots
    std::reverse_copy(untied_.data() + first, untied_.data() + last, passed.data());
    return last - first;
  }
  return wide_weights_.empty() ? test(narrow_weights_, sums, first, last, passed)
                               : test(wide_weights_, sums, first, last, passed);
}

template <class Key>
std::size_t TupleFilter::test(const std::vector<Key>& weights, Sums sums, std::size_t first,
                              std::size_t last, Batch& passed) const {
  const int shift = index_.shift();
  const auto beyond = static_cast<Key>(index_.slots());
  const auto lightest_top = [&, tops = lightest_top_.data()](Key sum) {
    return tops[static_cast<std::size_t>(std::min(sum >> shift, beyond))];
  };
  const auto test_each = [&](auto lightest_after) {
    std::size_t count = 0;
    for (std::size_t i = last; i-- > first;) {
      const std::uint16_t top = untied_[i];
      passed[count] = top;
      count += lightest_after(weights[i]) <= top ? 1 : 0;
    }
    return count;
  };
  const auto lo = static_cast<Key>(sums.lo);
  const auto hi = static_cast<Key>(sums.hi);
  if (lo == hi) return test_each([&](Key weight) { return lightest_top(hi - weight); });
  return test_each([&](Key weight) {
    return std::min(lightest_top(std::max<Key>(lo - weight, 0)), lightest_top(hi - weight));
  });
}

}  // namespace sumforge::kernels
