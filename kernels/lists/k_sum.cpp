#include "kernels/lists/k_sum.hpp"

#include "kernels/lists/estimate.hpp"
#include "kernels/lists/sum_index.hpp"
#include "kernels/lists/tree_jobs.hpp"

namespace sumforge::kernels {
namespace {

constexpr Length longest_tuple = 8;

// Some items by index, heaviest first.
struct Tuple {
  Sum sum = 0;
  std::array<std::uint16_t, longest_tuple> members{};
};

constexpr double tuple_bytes = sizeof(Tuple) + SumIndex::bytes_per_sum;

Length tuple_length(const ReducedProblem& reduced, double memory) {
  Length length = 0;
  while (length < std::min(reduced.length() / 2, longest_tuple) &&
         choices(reduced.size(), length + 1) * tuple_bytes <= memory) {
    ++length;
  }
  return length;
}

class TupleTable final : public LeafTable {
 public:
  TupleTable(const Tree& tree, Length length, Supervisor& supervisor)
      : tree_(tree), length_(length) {
    tuples_.reserve(static_cast<std::size_t>(choices(tree.reduced().size(), length) + 1));
    collect({}, 0, tree.reduced().size(), supervisor);
    std::sort(tuples_.begin(), tuples_.end(),
              [&, steps = std::uint16_t{0}](const Tuple& a, const Tuple& b) mutable {
                if (++steps == 0) supervisor.poll();
                return a.sum != b.sum ? a.sum < b.sum : a.members < b.members;
              });
    std::vector<Sum> sums;
    sums.reserve(tuples_.size());
    for (const Tuple& tuple : tuples_) sums.push_back(tuple.sum);
    index_ = SumIndex(std::move(sums));
  }

  // The walk's last level is a loop here, since it has nearly all the nodes.
  bool ends(const Branch& branch) const override { return branch.length <= length_ + 1; }

  void finish(const Branch& branch, MaskView chosen, Emitter& out) const override {
    if (branch.length == 0) return out.emit(chosen);
    if (!ends(branch)) return;
    const Lengths tops = tree_.tops(branch);
    for (Length top = tops.hi; top >= tops.lo; --top) {
      const auto [first, last] = index_.find(branch.sums - tree_.item(top).weight);
      if (first == last || !tree_.admits(branch, top)) continue;
      for (std::size_t i = first; i < last; ++i) {
        if (follows(tuples_[i], top)) emit(chosen, top, tuples_[i], out);
      }
      out.explore(last - first);
    }
    out.explore(static_cast<std::uint64_t>(tops.size()));
  }

  double work(const Branch& branch) const override {
    return choices(branch.items, branch.length - length_);
  }

 private:
  // Only the heaviest member may be tied to an item outside the tuple. No tuple is heavier than its
  // share of the sum, since the rest of a subset is heavier still.
  void collect(Tuple tuple, Length size, Length items, Supervisor& supervisor) {
    if (size == length_) return tuples_.push_back(tuple);
    if (size <= 1) supervisor.poll();
    const ReducedProblem& reduced = tree_.reduced();
    const Sum most = (reduced.sums.hi / reduced.length() + 1) * length_;
    for (Length index = 0; index < items && tuple.sum + tree_.item(index).weight <= most; ++index) {
      if (size > 0 && tree_.item(index).tied && index + 1 != items) continue;
      tuple.members[static_cast<std::size_t>(size)] = static_cast<std::uint16_t>(index);
      collect({tuple.sum + tree_.item(index).weight, tuple.members}, size + 1, index, supervisor);
    }
  }

  bool follows(const Tuple& tuple, Length top) const {
    const Length heaviest = tuple.members[0];
    return length_ == 0 || (heaviest < top && (!tree_.item(heaviest).tied || heaviest + 1 == top));
  }

  void emit(MaskView chosen, Length top, const Tuple& tuple, Emitter& out) const {
    const std::span subset(out.next(), chosen.size());
    std::copy(chosen.begin(), chosen.end(), subset.begin());
    flip(subset, tree_.item(top).bit);
    for (Length i = 0; i < length_; ++i)
      flip(subset, tree_.item(tuple.members[static_cast<std::size_t>(i)]).bit);
    out.commit(1);
  }

  const Tree& tree_;
  Length length_;
  std::vector<Tuple> tuples_;
  SumIndex index_;
};

SolverCost forecast_k_sum(const ReducedProblem& reduced, double matches, double memory) {
  const Length length = tuple_length(reduced, memory);
  const double tuples = choices(reduced.size(), length);
  const Sum share =
      reduced.sums.lo / std::max<Length>(reduced.length(), 1) * (reduced.length() - length);
  const double lookups =
      estimate_subsets(reduced.items, {share, reduced.sums.hi}, reduced.length() - length);
  const double steps_each = tuples > 1e5 ? 30 : 5;
  // A tuple with the right sum may hold items that are too heavy to follow the others.
  return {tuples * tuple_bytes, tuples * 60,
          lookups * steps_each + matches * (10 + std::min(1e6, choices(reduced.length(), length))),
          true};
}

JobSource start_k_sum(const std::shared_ptr<const ReducedProblem>& reduced,
                      const SolverContext& context) {
  const Length length = tuple_length(*reduced, context.memory);
  auto tree = std::make_shared<const Tree>(reduced, 0, std::nullopt);
  return tree_jobs(tree, std::make_shared<TupleTable>(*tree, length, context.supervisor),
                   context.supervisor);
}

}  // namespace

const ListSolver k_sum{"k-sum", forecast_k_sum, start_k_sum, true};

}  // namespace sumforge::kernels
