#include "kernels/lists/released/tree_ranks.hpp"

#include "kernels/counting/length_table.hpp"
#include "kernels/counting/sum_table.hpp"
#include "kernels/lists/tree/floor_table.hpp"

namespace sumforge::kernels {
namespace {

constexpr std::size_t searches_between_polls = 256;

// Where every sum is wanted and none comes first, the counts need no table of sums.
bool ignores_sums(const ReducedProblem& reduced, TreeOrder order) {
  return !order.sum_by_sum && !reduced.sums_matter();
}

Problem counted_problem(const ReducedProblem& reduced, TreeOrder order) {
  Problem problem = reduced;
  if (ignores_sums(reduced, order)) problem.forget_sums();
  return problem;
}

// How many subsets a branch has among the items that have not been removed.
class BranchCounts {
 public:
  BranchCounts(const ReducedProblem& reduced, TreeOrder order, Supervisor& supervisor)
      : ignores_sums_(ignores_sums(reduced, order)) {
    const Problem problem = counted_problem(reduced, order);
    if (reduced.by_length) {
      by_length_.emplace(problem, supervisor);
    } else {
      by_sum_.emplace(problem, SumTable::Extent::to_the_end, supervisor);
    }
  }

  void remove(Sum weight, Length copies) {
    if (by_sum_) by_sum_->remove(ignores_sums_ ? 0 : weight, copies);
    if (by_length_) by_length_->remove(ignores_sums_ ? 0 : weight, copies);
  }

  mpz_class operator()(const Branch& branch) const {
    const Sums sums = ignores_sums_ ? Sums{0, 0} : branch.sums;
    if (by_sum_) return by_sum_->row().count(sums);
    if (!by_length_ || !by_length_->lengths().contains(branch.length)) return 0;
    return by_length_->row(branch.length).count(sums);
  }

 private:
  bool ignores_sums_;
  std::optional<SumTable> by_sum_;
  std::optional<LengthTable> by_length_;
};

class TreeUnranker {
 public:
  TreeUnranker(const ReducedProblem& reduced, TreeOrder order, Supervisor& supervisor)
      : reduced_(reduced),
        order_(order),
        supervisor_(supervisor),
        floor_(reduced, order.floor_items),
        counts_(reduced, order, supervisor) {
    build_now(floor_.build_steps(supervisor));
  }

  std::vector<Mask> unrank(std::span<const mpz_class> ranks) {
    std::vector<RankSearch> searches = at_their_roots(ranks);
    for (std::size_t end = reduced_.items.size(); end > order_.floor_items;) {
      std::size_t first = end - 1;
      while (first > 0 && reduced_.items[first - 1].tied) --first;
      const std::span group = std::span(reduced_.items).subspan(first, end - first);
      counts_.remove(group[0].weight, std::ssize(group));
      for (std::size_t i = 0; i < searches.size(); ++i) {
        if (i % searches_between_polls == 0) supervisor_.poll();
        if (!searches[i].found) pass_group(searches[i], group);
      }
      end = first;
    }
    std::vector<Mask> subsets;
    subsets.reserve(searches.size());
    for (RankSearch& search : searches) subsets.push_back(std::move(search.chosen));
    return subsets;
  }

 private:
  // One rank on its way down. Unless it is found, it is the place among those of the branch's
  // subsets that hold an item above the floor.
  struct RankSearch {
    Branch branch;
    mpz_class rank;
    Mask chosen;
    bool found = false;
  };

  std::vector<RankSearch> at_their_roots(std::span<const mpz_class> ranks) const {
    std::vector<RankSearch> searches;
    Branch root{reduced_.sums, reduced_.length()};
    if (order_.sum_by_sum) root.sums.hi = root.sums.lo;
    mpz_class before;
    for (std::uint8_t tick = 0; searches.size() < ranks.size(); root.sums = root.sums + 1) {
      if (++tick == 0) supervisor_.poll();
      const mpz_class end = before + counts_(root);
      while (searches.size() < ranks.size() && ranks[searches.size()] < end) {
        searches.push_back({root, ranks[searches.size()] - before, reduced_.base});
        try_floor(searches.back());
      }
      before = end;
    }
    return searches;
  }

  std::size_t floor_count(const Branch& branch) const {
    const auto [first, last] = floor_.find(branch);
    return last - first;
  }

  void try_floor(RankSearch& search) const {
    const auto [first, last] = floor_.find(search.branch);
    search.found = search.rank < last - first;
    if (!search.found) {
      search.rank -= last - first;
      return;
    }
    const Word* const completion = floor_.mask(first + search.rank.get_ui());
    for (std::size_t i = 0; i < search.chosen.size(); ++i) search.chosen[i] ^= completion[i];
  }

  // Takes as many copies as the branch allows, and then puts them back one at a time.
  void pass_group(RankSearch& search, std::span<const Item> group) const {
    Branch& branch = search.branch;
    const Sum weight = group[0].weight;
    const Length step = reduced_.by_length ? 1 : 0;
    auto taken = group.end();
    while (taken != group.begin() && weight <= branch.sums.hi && step <= branch.length) {
      flip(search.chosen, *--taken);
      branch = {branch.sums - weight, branch.length - step};
      try_floor(search);
      if (search.found) return;
    }
    for (; taken != group.end(); ++taken) {
      const mpz_class above_floor = counts_(branch) - floor_count(branch);
      if (search.rank < above_floor) return;
      search.rank -= above_floor;
      flip(search.chosen, *taken);
      branch = {branch.sums + weight, branch.length + step};
    }
  }

  const ReducedProblem& reduced_;
  TreeOrder order_;
  Supervisor& supervisor_;
  FloorTable floor_;
  BranchCounts counts_;
};

}  // namespace

std::vector<Mask> unrank_in_tree(const ReducedProblem& reduced, TreeOrder order,
                                 std::span<const mpz_class> ranks, Supervisor& supervisor) {
  return TreeUnranker(reduced, order, supervisor).unrank(ranks);
}

Cost tree_unranking_cost(const ReducedProblem& reduced, TreeOrder order) {
  const Problem problem = counted_problem(reduced, order);
  Cost cost = reduced.by_length ? LengthTable::cost(problem) : SumTable::cost(problem);
  // Dividing the items out has none of the short cuts of multiplying them in.
  constexpr double unranking_per_counting = 4;
  cost.steps *= unranking_per_counting;
  return cost;
}

}  // namespace sumforge::kernels
