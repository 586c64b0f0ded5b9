#include "kernels/consecutive/searches/backtrack.hpp"

namespace sumforge::kernels {
namespace {

// The stack is explicit because a subset may have more elements than a thread has room for calls.
void backtrack(const SubsetClass& target, Emitter& out) {
  const std::vector<Item>& items = target.problem.items;
  const Lengths lengths =
      target.length ? Lengths{*target.length, *target.length} : target.problem.lengths;
  std::vector<std::size_t> taken;
  Mask subset(target.problem.words());
  Sum sum = 0;

  const auto examine = [&] {
    out.explore();
    if (sum == target.sum && lengths.contains(std::ssize(taken))) target.emit(subset, out);
  };

  examine();
  for (std::size_t next = 0; next < items.size() || !taken.empty(); ++next) {
    if (next < items.size() && sum <= target.sum) {  // take it
      taken.push_back(next);
      flip(subset, items[next].bit);
      sum += items[next].weight;
      examine();
    } else {  // go back to the last one taken, and leave it instead
      next = taken.back();
      taken.pop_back();
      flip(subset, items[next].bit);
      sum -= items[next].weight;
    }
  }
}

double backtrack_bytes(const SubsetClass& target, double /*subsets*/) {
  return static_cast<double>(target.problem.items.size() * 2 * sizeof(std::size_t));
}

}  // namespace

const Search backtracking{backtrack, backtrack_bytes, true};

}  // namespace sumforge::kernels
