#include "engine/matching/target_group.hpp"

#include <cassert>
#include <cmath>
#include <deque>
#include <set>

#include "engine/matching/stretches.hpp"

namespace sumforge::engine {
namespace {

using Status = Match::Status;

// Each round starts its searches afresh. Faster growth repeats less, and keeps more questions
// waiting behind a hard one.
constexpr double first_round_steps = 3e7;
constexpr double growth_of_steps = 6;

// A whole list lets the search look ahead, and a long one that is not whole only slows it.
constexpr double first_round_candidates = 1024;
constexpr double growth_of_candidates = 4;
constexpr double most_candidates = 1 << 14;

// For memory's sake: in all of a group's lists, and along a search's path, which has a list for
// each of its targets at each depth.
constexpr double most_listed_candidates = 4e6;
constexpr double most_searched_candidates = 3e7;

// The search among the spare items only saves work, so it does not get all the effort.
constexpr double spare_share_of_effort = 0.25;

// Fewer items are a preference and need no proof. A group's clusters share this effort for it.
constexpr double steps_for_fewer_items = 5e8;
constexpr double least_steps_for_fewer_items = 3e6;

}  // namespace

double Round::steps() const { return first_round_steps * std::pow(growth_of_steps, number); }

std::size_t Round::candidates() const {
  return static_cast<std::size_t>(
      std::min(most_candidates, first_round_candidates * std::pow(growth_of_candidates, number)));
}

// Short matches are the likeliest to be real. Then come the windows that close first, which is the
// best order where all the amounts are equal.
TargetGroup::TargetGroup(MatchProblem problem, std::vector<CandidateList> lists)
    : problem_(std::move(problem)),
      all_items_(problem_.all_items()),
      placement_(problem_),
      lists_(std::move(lists)),
      listed_in_round_(lists_.size(), -1) {
  for (const TargetClass& target : problem_.targets) {
    const auto index = static_cast<std::uint32_t>(order_.size());
    const bool is_hopeless = lists_[index].complete && lists_[index].found.empty();
    size_ += target.members.size();
    order_.push_back(index);
    cluster_index_.push_back(index);
    clusters_.push_back({{index}, is_hopeless ? 0 : target.size()});
    statuses_.push_back(is_hopeless ? Status::unmatched : Status::unproven);
  }
  std::ranges::stable_sort(order_, {}, [&](std::uint32_t index) {
    const TargetClass& target = problem_.targets[index];
    return std::tuple(lists_[index].shortest, target.eligible.last,
                      kernels::magnitude(target.sums.lo));
  });
  add_greedily(placement_);
}

void TargetGroup::add_greedily(Placement& placement) const {
  for (const std::uint32_t target : order_) {
    int left = problem_.targets[target].size() - placement.size_of({&target, 1}).first;
    for (const Candidate& candidate : lists_[target].found) {
      const int times = std::min(left, candidate.times_in(placement.spare()));
      if (times > 0) placement.add({target, candidate, times});
      left -= times;
    }
  }
}

// Where all candidates are known, the search is quick from any start.
void TargetGroup::try_stretches(const Effort& source) {
  if (std::ranges::all_of(lists_, &CandidateList::complete)) return;
  Effort effort = source.anew(round_.steps());
  Placement other = placement_of_stretches(problem_, effort);
  add_greedily(other);
  if (other.size_of(order_).first > placement_.size_of(order_).first) placement_ = std::move(other);
}

void TargetGroup::work(Round round, const Effort& source) {
  round_ = round;
  if (round.number == 0) try_stretches(source);
  is_optimal_ = is_optimal_ || match_most(source);
  if (!is_optimal_) return;
  prove_statuses(source);
  if (unproven() == 0) use_fewer_items(source);
}

// Each turn matches one more target or proves a bound, unless it gives up.
bool TargetGroup::match_most(const Effort& source) {
  const auto meets_bound = [&](const Cluster& cluster) {
    return placement_.size_of(cluster.targets).first == cluster.most_matched;
  };
  for (std::deque pending(order_.begin(), order_.end()); !pending.empty(); pending.pop_front()) {
    const std::uint32_t target = pending.front();
    if (cluster_of(target).given_up_in == round_.number || meets_bound(cluster_of(target)))
      continue;
    Effort effort = source.anew(round_.steps());
    const bool answered = effort.suffices(HUGE_VAL, [&] {
      if (add_from_spare(target, effort)) return pending.push_back(target);
      Answer answer = ask(target, {.more_matched = 1}, effort);
      if (!answer.picks) return static_cast<void>(merge(answer.targets));
      placement_.replace(answer.targets, std::move(*answer.picks));
      pending.insert(pending.end(), answer.targets.begin(), answer.targets.end());
    });
    if (!answered) cluster_of(target).given_up_in = round_.number;
  }
  return std::ranges::all_of(clusters_, meets_bound);
}

// A short cut for a large class that has some members matched, which a search would place anew.
bool TargetGroup::add_from_spare(std::uint32_t target, Effort& effort) {
  if (matched(target) == 0 || matched(target) == problem_.targets[target].size()) return false;
  std::optional<Assignment> picks;
  effort.suffices(spare_share_of_effort * effort.left(), [&] {
    OpenTarget open = open_target(target, placement_.spare(), placement_.spare());
    open.left -= matched(target);
    picks =
        find_assignment(problem_, {std::move(open)}, placement_.spare(), {.matched = 1}, effort);
  });
  if (picks) placement_.add(std::move(picks->front()));
  return picks.has_value();
}

void TargetGroup::prove_statuses(const Effort& source) {
  for (const std::uint32_t target : order_) {
    if (statuses_[target] != Status::unproven) continue;
    if (has_equal_alternative(target)) {
      statuses_[target] = Status::ambiguous;
      continue;
    }
    Effort effort = source.anew(round_.steps());
    Answer answer;
    if (!effort.suffices(HUGE_VAL, [&] { answer = ask(target, {.differing = target}, effort); }))
      continue;
    if (!answer.picks) {
      statuses_[target] = matched(target) > 0 ? Status::only : Status::unmatched;
      continue;
    }
    // The example shows the same of every target that it changes.
    for (const std::uint32_t other : answer.targets) {
      Assignment picks;
      std::ranges::copy_if(*answer.picks, std::back_inserter(picks),
                           [&](const Pick& pick) { return pick.target == other; });
      if (picks != placement_.picks_of(other)) statuses_[other] = Status::ambiguous;
    }
    assert(statuses_[target] == Status::ambiguous);
  }
}

// Whether it could swap with an equal target, or one of its items with an equal one.
bool TargetGroup::has_equal_alternative(std::uint32_t target) const {
  const Assignment& picks = placement_.picks_of(target);
  if (picks.empty()) return false;
  return problem_.targets[target].size() > 1 ||
         std::ranges::any_of(picks[0].candidate.uses,
                             [&](Use use) { return use.count < all_items_[use.item_class]; });
}

void TargetGroup::use_fewer_items(const Effort& source) {
  std::deque<std::uint32_t> pending;
  std::ranges::copy_if(order_, std::back_inserter(pending), [&](std::uint32_t target) {
    return statuses_[target] == Status::ambiguous;
  });
  for (Cluster& cluster : clusters_) {
    if (cluster.targets.size() == 1)
      cluster.fewest_items = cluster.most_matched * lists_[cluster.targets[0]].shortest;
  }
  const double steps = std::max(least_steps_for_fewer_items,
                                steps_for_fewer_items / static_cast<double>(pending.size() + 1));
  std::ranges::fill(listed_in_round_, round_.number);  // longer lists would cost more than that
  for (; !pending.empty(); pending.pop_front()) {
    const std::uint32_t target = pending.front();
    const Length items = placement_.size_of(cluster_of(target).targets).second;
    if (items <= cluster_of(target).fewest_items) continue;
    Effort effort = source.anew(steps);
    Answer answer;
    if (!effort.suffices(HUGE_VAL, [&] { answer = ask(target, {.fewer_items = true}, effort); })) {
      cluster_of(target).fewest_items = items;
    } else if (answer.picks) {
      placement_.replace(answer.targets, std::move(*answer.picks));
      pending.insert(pending.end(), answer.targets.begin(), answer.targets.end());
    } else {
      merge(answer.targets).fewest_items = placement_.size_of(answer.targets).second;
    }
  }
}

TargetGroup::Answer TargetGroup::ask(std::uint32_t target, const Change& change, Effort& effort) {
  std::set<std::uint32_t> clusters{cluster_index_[target]};
  for (Answer answer{cluster_of(target).targets};;) {
    list_further(answer.targets, effort);
    const std::vector<int> spare = placement_.spare_without(answer.targets);
    if (spare != all_items_) {
      answer.picks.reset();
      effort.suffices(spare_share_of_effort * effort.left(),
                      [&] { answer.picks = search(answer.targets, change, spare, spare, effort); });
      if (answer.picks) return answer;
    }
    answer.picks = search(answer.targets, change, all_items_, spare, effort);
    if (!answer.picks) return answer;

    const std::size_t before = answer.targets.size();
    std::vector<int> left = spare;
    for (const Pick& pick : *answer.picks) {
      pick.candidate.take_from(left, pick.times);
      for (const Use use : pick.candidate.uses) {
        if (left[use.item_class] >= 0) continue;
        for (const std::uint32_t holder : placement_.holders_of(use.item_class)) {
          if (!clusters.insert(cluster_index_[holder]).second) continue;
          const Targets& joining = cluster_of(holder).targets;
          answer.targets.insert(answer.targets.end(), joining.begin(), joining.end());
        }
      }
    }
    if (answer.targets.size() == before) return answer;
  }
}

std::optional<Assignment> TargetGroup::search(const Targets& targets, const Change& change,
                                              const std::vector<int>& room,
                                              const std::vector<int>& spare, Effort& effort) const {
  const auto [matched, items] = placement_.size_of(targets);
  Goal goal{matched + change.more_matched};
  if (change.fewer_items) goal.most_items = items - 1;
  std::vector<OpenTarget> open;
  for (const std::uint32_t target : targets) {
    open.push_back(open_target(target, room, spare));
    if (target != change.differing) continue;
    if (placement_.picks_of(target).empty()) {
      goal.required = target;
    } else {  // it has a single member, and that one's pick is the first candidate
      open.back().barred.push_back(open.back().candidates.front());
      open.back().candidates.erase(open.back().candidates.begin());
    }
  }
  // With nothing matched and nothing more asked for, a required target would be one too many.
  if (goal.matched == 0) return std::nullopt;
  return find_assignment(problem_, std::move(open), room, goal, effort);
}

// What it has now comes first, and then what disturbs nobody, so that few others are drawn in.
OpenTarget TargetGroup::open_target(std::uint32_t target, const std::vector<int>& room,
                                    const std::vector<int>& spare) const {
  const CandidateList& list = lists_[target];
  OpenTarget open{target, problem_.targets[target].size(), {}, list.complete, list.shortest};
  std::set<Candidate> held;
  for (const Pick& pick : placement_.picks_of(target)) {
    if (pick.candidate.times_in(room) > 0 && held.insert(pick.candidate).second)
      open.candidates.push_back(&pick.candidate);
  }
  const std::ptrdiff_t first_new = std::ssize(open.candidates);
  for (const Candidate& candidate : list.found) {
    if (candidate.times_in(room) > 0 && !held.contains(candidate))
      open.candidates.push_back(&candidate);
  }
  std::stable_partition(open.candidates.begin() + first_new, open.candidates.end(),
                        [&](const Candidate* each) { return each->times_in(spare) > 0; });
  return open;
}

// Once a round, for targets that are in a conflict or that an earlier round left open.
void TargetGroup::list_further(const Targets& targets, const Effort& source) {
  if (targets.size() == 1 && round_.number == 0) return;
  const auto count = static_cast<double>(targets.size());
  const double affordable = std::min(most_listed_candidates / static_cast<double>(lists_.size()),
                                     most_searched_candidates / count / count);
  const std::size_t wanted =
      std::clamp(static_cast<std::size_t>(affordable), first_listed, round_.candidates());
  for (const std::uint32_t target : targets) {
    CandidateList& list = lists_[target];
    if (list.complete || list.found.size() >= wanted || listed_in_round_[target] >= round_.number)
      continue;
    listed_in_round_[target] = round_.number;
    Effort effort = source.anew(round_.steps());
    CandidateList longer = list_candidates(
        {problem_, problem_.targets[target], all_items_, problem_.lengths, wanted}, effort);
    if (longer.complete || longer.found.size() >= list.found.size()) list = std::move(longer);
  }
}

// They have been proved to match no more than they do.
TargetGroup::Cluster& TargetGroup::merge(const Targets& targets) {
  const std::uint32_t index = cluster_index_[targets.front()];
  for (const std::uint32_t target : targets) {
    cluster_of(target) = {};
    cluster_index_[target] = index;
  }
  return clusters_[index] = {targets, placement_.size_of(targets).first};
}

std::size_t TargetGroup::unproven() const {
  std::size_t count = 0;
  for (const std::uint32_t target : order_)
    count += statuses_[target] == Status::unproven ? problem_.targets[target].members.size() : 0;
  return count;
}

// Within a class, the earlier targets get the earlier items.
void TargetGroup::report(std::vector<Match>& matches) const {
  std::vector<std::size_t> given(problem_.items.size());
  for (const std::uint32_t target : order_) {
    const std::vector<std::uint32_t>& members = problem_.targets[target].members;
    for (const std::uint32_t member : members) matches[member].status = statuses_[target];
    auto member = members.begin();
    for (const Pick& pick : placement_.picks_of(target)) {
      for (int i = 0; i < pick.times; ++i) {
        std::vector<std::uint32_t>& items = matches[*member++].items;
        for (const Use use : pick.candidate.uses) {
          for (int j = 0; j < use.count; ++j)
            items.push_back(problem_.items[use.item_class].members[given[use.item_class]++] + 1);
        }
        std::ranges::sort(items);
      }
    }
  }
}

}  // namespace sumforge::engine
