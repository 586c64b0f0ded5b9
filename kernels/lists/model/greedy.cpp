#include "kernels/lists/model/greedy.hpp"

namespace sumforge::kernels {
namespace {

// Takes as many uses of each group, heaviest first, as leave room within `most` for the lightest
// others that the length needs. Nothing if every choice is too heavy.
std::optional<std::vector<Length>> fill_greedily(const std::vector<ItemGroup>& groups,
                                                 const Totals& totals, std::optional<Length> length,
                                                 Sum most) {
  if (totals.lightest(length.value_or(0)) > most) return std::nullopt;
  std::vector<Length> taken(groups.size());
  for (std::size_t i = groups.size(); i-- > 0;) {
    const ItemGroup& group = groups[i];
    const auto is_too_many = [&](Length uses) {
      return uses * group.weight + totals.lightest(length ? *length - uses : 0) > most;
    };
    taken[i] = first_where(Length{1}, std::min(group.copies, length.value_or(group.copies)) + 1,
                           is_too_many) -
               1;
    most -= taken[i] * group.weight;
    if (length) *length -= taken[i];
  }
  return taken;
}

}  // namespace

// A subset above the target is what a greedy choice of the others leaves.
void offer_greedy_subsets(const ReducedProblem& reduced, const ReducedWindow& window) {
  const std::vector<ItemGroup> groups = groups_of(reduced.items);
  const Totals totals(reduced.items);
  for (const bool above : {false, true}) {
    const Length length = above ? totals.size() - reduced.length() : reduced.length();
    const auto taken =
        fill_greedily(groups, totals, reduced.by_length ? std::optional(length) : std::nullopt,
                      above ? totals.all() - window.pivot() - 1 : window.pivot());
    if (!taken) continue;
    Mask subset = reduced.base;
    for (std::size_t i = 0; i < groups.size(); ++i)
      groups[i].flip(subset, above ? groups[i].copies - (*taken)[i] : (*taken)[i]);
    window.offer(subset);
  }
}

}  // namespace sumforge::kernels
