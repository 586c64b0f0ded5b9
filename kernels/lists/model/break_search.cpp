#include "kernels/lists/model/break_search.hpp"

#include <numeric>

namespace sumforge::kernels {
namespace {

// The core's items on one side of the break, and the sums of their subsets.
class CoreSide {
 public:
  struct State {
    Sum sum;
    /// This has a bit for each of `groups_`.
    Word members;
  };

  /// The states ascend, and no two have the same sum.
  const std::vector<State>& states() const { return states_; }
  bool is_full() const { return groups_.size() == word_bits; }

  /// Leaves out the sums above `most`.
  void take_in(std::size_t group, Sum weight, Sum most) {
    std::vector<State> with(states_.cbegin(),
                            std::ranges::upper_bound(states(), most - weight, {}, &State::sum));
    for (State& state : with)
      state = {state.sum + weight, state.members | Word{1} << groups_.size()};
    std::vector<State> merged;
    merged.reserve(states_.size() + with.size());
    std::ranges::set_union(states_, with, std::back_inserter(merged), {}, &State::sum, &State::sum);
    states_ = std::move(merged);
    groups_.push_back(group);
  }

  /// Adds `change` to the uses of each of the state's members.
  void apply(const State& state, Length change, std::vector<Length>& uses) const {
    for_each_bit({&state.members, 1}, [&](std::size_t bit) { uses[groups_[bit]] += change; });
  }

 private:
  std::vector<std::size_t> groups_;
  std::vector<State> states_{{0, 0}};
};

// Looks for a state of each side such that what is added, less what is removed, lies in `lacking`.
// Applies them to `uses` and returns true if there are two such states.
bool exchange(const CoreSide& removed, const CoreSide& added, Sums lacking,
              std::vector<Length>& uses) {
  auto in = added.states().begin();
  for (const CoreSide::State& out : removed.states()) {
    while (in != added.states().end() && in->sum - out.sum < lacking.lo) ++in;
    if (in == added.states().end()) break;
    if (in->sum - out.sum > lacking.hi) continue;
    removed.apply(out, -1, uses);
    added.apply(*in, 1, uses);
    return true;
  }
  return false;
}

// Returns the indices below `size` in steps of about the golden section, so that neighbours in this
// order have unrelated weights.
std::vector<std::size_t> scrambled_indices(std::size_t size) {
  std::size_t step = size * 618 / 1000;
  while (std::gcd(step, size) != 1) ++step;
  std::vector<std::size_t> indices(size);
  for (std::size_t i = 1; i < size; ++i) {
    const std::size_t next = indices[i - 1] + step;
    indices[i] = next < size ? next : next - size;
  }
  return indices;
}

}  // namespace

std::optional<Mask> match_near_break(const ReducedProblem& reduced, std::size_t most_sums) {
  const std::vector<ItemGroup> groups = groups_of(reduced.items);
  const std::vector<std::size_t> order = scrambled_indices(groups.size());
  std::vector<Length> uses(groups.size());
  Sums lacking = reduced.sums;
  std::size_t after = 0;
  for (; after < order.size() && groups[order[after]].total() <= lacking.hi; ++after) {
    uses[order[after]] = groups[order[after]].copies;
    lacking = lacking - groups[order[after]].total();
  }
  std::size_t before = after;
  if (after < order.size()) {
    const Sum weight = groups[order[after]].weight;
    uses[order[after]] = static_cast<Length>(lacking.hi / weight);
    lacking = lacking - uses[order[after]] * weight;
  }

  CoreSide removed;
  CoreSide added;
  while (!exchange(removed, added, lacking, uses)) {
    const bool can_remove =
        before > 0 && !removed.is_full() && removed.states().size() <= most_sums / 2;
    const bool can_add =
        after < order.size() && !added.is_full() && added.states().size() <= most_sums / 2;
    if (!can_remove && !can_add) return std::nullopt;
    const bool removes =
        can_remove && (!can_add || removed.states().size() < added.states().size());
    const std::size_t group = order[removes ? --before : after++];
    (removes ? removed : added).take_in(group, groups[group].weight, reduced.sums.hi);
  }
  Mask subset = reduced.base;
  for (std::size_t i = 0; i < groups.size(); ++i) groups[i].flip(subset, uses[i]);
  return subset;
}

}  // namespace sumforge::kernels
