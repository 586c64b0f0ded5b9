#include "engine/matching/grouping.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <map>

namespace sumforge::engine {
namespace {

// Calls `visit` with each item class that is in one of a target's candidates, or may be.
template <class Visit>
void for_each_wanted(ClassRange unlisted, const CandidateList& list, Visit visit) {
  for (std::uint32_t item_class = unlisted.first; !list.complete && item_class < unlisted.last;
       ++item_class)
    visit(item_class);
  for (const Candidate& candidate : list.found) {
    for (const Use use : candidate.uses) visit(use.item_class);
  }
}

// A group while it is gathered, under the numbers of the whole problem.
struct Gathered {
  std::vector<std::uint32_t> classes;
  std::vector<TargetClass> targets;
  std::vector<CandidateList> lists;
};

TargetGroup renumbered(const MatchProblem& whole, Gathered group) {
  const auto index_of = [&](std::uint32_t item_class) {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(group.classes, item_class) -
                                      group.classes.begin());
  };
  MatchProblem problem{{}, std::move(group.targets), whole.lengths};
  for (const std::uint32_t item_class : group.classes)
    problem.items.push_back(whole.items[item_class]);
  for (TargetClass& target : problem.targets)
    target.eligible = {index_of(target.eligible.first), index_of(target.eligible.last)};
  for (CandidateList& list : group.lists) {
    for (Candidate& candidate : list.found) {
      for (Use& use : candidate.uses) use.item_class = index_of(use.item_class);
    }
  }
  return {std::move(problem), std::move(group.lists)};
}

}  // namespace

// Ranges that overlap make a block, and blocks of about one size a batch.
std::vector<Targets> batches_of(const MatchProblem& problem) {
  std::map<int, Targets> by_size;
  for (std::uint32_t next = 0; next < problem.targets.size();) {
    ClassRange block = problem.targets[next].eligible;
    Targets targets{next++};
    for (; next < problem.targets.size() && problem.targets[next].eligible.first < block.last;
         ++next) {
      block.last = std::max(block.last, problem.targets[next].eligible.last);
      targets.push_back(next);
    }
    Targets& batch = by_size[static_cast<int>(std::bit_width(block.last - block.first))];
    batch.insert(batch.end(), targets.begin(), targets.end());
  }
  std::vector<Targets> batches;
  batches.reserve(by_size.size());
  for (auto& [size, batch] : by_size) batches.push_back(std::move(batch));
  return batches;
}

std::vector<TargetGroup> groups_of(const MatchProblem& problem, const Targets& targets,
                                   std::vector<CandidateList> lists) {
  // The item classes, and after them the targets.
  const std::size_t classes = problem.items.size();
  boost::disjoint_sets_with_storage<> sets(classes + targets.size());
  // The ranges ascend, so a class needs linking only by the first open list that covers it. One
  // class of the overlap is enough to link the later lists to that one.
  std::uint32_t covered = 0;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const ClassRange eligible = problem.targets[targets[i]].eligible;
    const auto link = [&](std::size_t item_class) { sets.union_set(classes + i, item_class); };
    for_each_wanted({std::max(eligible.first, covered), eligible.last}, lists[i], link);
    if (lists[i].complete || eligible.first == eligible.last) continue;
    link(eligible.first);
    covered = std::max(covered, eligible.last);
  }

  std::map<std::size_t, Gathered> gathered;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    Gathered& group = gathered[sets.find_set(classes + i)];
    group.targets.push_back(problem.targets[targets[i]]);
    group.lists.push_back(std::move(lists[i]));
  }
  for (std::uint32_t item_class = 0; item_class < classes; ++item_class) {
    const auto group = gathered.find(sets.find_set(std::size_t{item_class}));
    if (group != gathered.end()) group->second.classes.push_back(item_class);
  }
  std::vector<TargetGroup> groups;
  groups.reserve(gathered.size());
  for (auto& [root, group] : gathered) groups.push_back(renumbered(problem, std::move(group)));
  return groups;
}

}  // namespace sumforge::engine
