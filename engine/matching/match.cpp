#include "engine/matching/match.hpp"

#include "engine/execution/tasks.hpp"
#include "engine/matching/grouping.hpp"
#include "engine/runtime/errors.hpp"

namespace sumforge::engine {
namespace {

// By this round, a question has taken a second or so without an answer.
constexpr int slow_round = 3;

constexpr std::string_view narrower_query = "a narrower --length, --same or --days would help";

class Matcher {
 public:
  Matcher(const MatchQuery& query, Run& run)
      : problem_(match_problem(query, run)),
        all_items_(problem_.all_items()),
        targets_(query.targets.values.size()),
        run_(run) {}

  std::vector<Match> match() {
    for (const Targets& batch : batches_of(problem_)) {
      const std::size_t first = groups_.size();
      for (TargetGroup& group : groups_of(problem_, batch, first_candidates(batch)))
        groups_.push_back(std::move(group));
      work_on(std::span(groups_).subspan(first), {});
    }
    for (Round round{1}; !is_out_of_time_ && unproven() > 0; ++round.number) {
      if (round.number == slow_round) tell_of_hard_targets();
      work_on(groups_, round);
    }
    std::vector<Match> matches(targets_);
    for (const TargetGroup& group : groups_) group.report(matches);
    return matches;
  }

 private:
  // Once the time has run out, it leaves the tasks undone.
  template <class Work>
  void for_each(std::size_t count, Work work) {
    if (is_out_of_time_) return;
    try {
      run_tasks(
          count, candidate_table_bytes(run_),
          [&](std::size_t index, const std::function<void()>& poll) {
            work(index, Effort(Round{}.steps(), run_, poll));
          },
          run_);
    } catch (const Error& error) {
      if (error.kind() != Error::Kind::time_limit) throw;
      is_out_of_time_ = true;
    }
  }

  std::vector<CandidateList> first_candidates(const Targets& batch) {
    std::vector<CandidateList> lists(batch.size());
    for_each(batch.size(), [&](std::size_t i, Effort effort) {
      const TargetClass& target = problem_.targets[batch[i]];
      lists[i] =
          list_candidates({problem_, target, all_items_, problem_.lengths, first_listed}, effort);
      add_progress(target.members.size());
    });
    const auto is_full = [&](const CandidateList& list) {
      return list.found.size() == first_listed;
    };
    if (std::ranges::any_of(lists, is_full) && !std::exchange(has_told_of_chance_, true)) {
      run_.notice(fmt::format(
          "some targets can be made in {} ways or more, so chance matches are likely; {}",
          first_listed, narrower_query));
    }
    return lists;
  }

  // The large groups start first, so that the threads end together.
  void work_on(std::span<TargetGroup> groups, Round round) {
    std::vector<TargetGroup*> open;
    for (TargetGroup& group : groups) {
      if (round.number == 0 || group.unproven() > 0) open.push_back(&group);
    }
    std::ranges::stable_sort(open, std::greater(), &TargetGroup::size);
    for_each(open.size(), [&](std::size_t i, const Effort& effort) {
      const std::size_t before = round.number == 0 ? open[i]->size() : open[i]->unproven();
      open[i]->work(round, effort);
      add_progress(before - open[i]->unproven());
    });
  }

  // Listing a target is one half of its share, and proving its status the other.
  void add_progress(std::size_t targets) {
    run_.add_share(0.5 * static_cast<double>(targets) / static_cast<double>(targets_));
  }

  std::size_t unproven() const {
    std::size_t count = 0;
    for (const TargetGroup& group : groups_) count += group.unproven();
    return count;
  }

  void tell_of_hard_targets() const {
    run_.notice(fmt::format(
        "proving the last {} of the targets may take very long; {}{}", unproven(), narrower_query,
        run_.options().time_limit ? "" : ", and --time-limit gives what is found by then"));
  }

  MatchProblem problem_;
  std::vector<int> all_items_;
  std::size_t targets_;
  Run& run_;
  std::vector<TargetGroup> groups_;
  bool is_out_of_time_ = false;
  bool has_told_of_chance_ = false;
};

}  // namespace

std::vector<Match> find_matches(const MatchQuery& query, Run& run) {
  return Matcher(query, run).match();
}

}  // namespace sumforge::engine
