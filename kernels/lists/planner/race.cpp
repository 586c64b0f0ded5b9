#include "kernels/lists/planner/race.hpp"

#include <numeric>
#include <stdexcept>

#include "kernels/lists/model/relay.hpp"

namespace sumforge::kernels {
namespace {

// An entrant takes over once its matches fill `full_words`, but at a number within these bounds.
constexpr std::size_t full_words = 1 << 15;
constexpr std::size_t least_full_matches = 32;
constexpr std::size_t most_full_matches = 4096;
// The matches of a silent race take at most this many bytes, and this share of its memory.
constexpr double most_silent_bytes = 32e6;
constexpr double silent_share_of_memory = 0.25;
// A job may always record this many matches.
constexpr std::size_t least_trial_matches = 16;

// These are the first limits on one job. A limit grows by the factor whenever it stops a job.
constexpr double favourite_job_limit = 1e7;
constexpr double rival_job_limit = 2e6;
constexpr double job_limit_growth = 4;
// Running a job again costs too, so a turn's jobs may always take this share of what their entrant
// has spent.
constexpr double job_share_of_spent = 0.125;

// A turn adds about this share to its entrant's work. Its jobs are at most a few times as many as
// those before, since their sizes are a guess. Threads wait at the end of each turn.
constexpr double turn_growth = 0.5;
constexpr double least_turn_steps = 2e6;
constexpr std::size_t jobs_growth = 3;
constexpr std::size_t least_first_jobs = 2;
constexpr std::size_t most_turn_jobs = 4096;
// If its jobs all run to their limit, a turn takes at most this many times its steps.
constexpr double favourite_overrun = 16;
constexpr double rival_overrun = 4;
// Every job takes this long to hand out.
constexpr double job_overhead = 1e4;

std::size_t full_matches(const RaceRules& rules) {
  if (rules.silent_steps) return most_silent_matches(rules.words, rules.memory);
  return std::clamp(full_words / rules.words, least_full_matches, most_full_matches);
}

}  // namespace

std::size_t most_silent_matches(std::size_t words, double memory) {
  // A match is held in its trial and in the set, which has up to 16 slots for it, and is sorted.
  const double bytes_each = 96 + 3 * static_cast<double>(words * sizeof(Word));
  return static_cast<std::size_t>(std::min(most_silent_bytes, silent_share_of_memory * memory) /
                                  bytes_each) +
         1;
}

Race::Race(Entrant favourite, std::function<std::vector<Entrant>()> rivals, RaceRules rules)
    : rules_(std::move(rules)),
      rivals_(std::move(rivals)),
      phase_(rules_.is_hedged ? Phase::between_turns : Phase::taken_over),
      matches_(std::make_shared<SubsetSet>(rules_.words)) {
  runners_.push_back({std::move(favourite), favourite_job_limit});
}

NextJob Race::next_job() {
  while (true) {
    try {
      if (std::optional<NextJob> next = advance()) return std::move(*next);
    } catch (const std::range_error&) {
      if (!drop_current_runner()) throw;
      // The jobs that the runner has given must end before the next turn is decided.
      if (rules_.is_hedged) return NoJob::until_all_are_delivered;
    }
  }
}

double Race::spent() const {
  return std::transform_reduce(runners_.begin(), runners_.end(), 0.0, std::plus(),
                               [](const Runner& runner) { return runner.record.spent; });
}

bool Race::is_out_of_room() const { return matches_->size() >= full_matches(rules_); }

std::optional<NextJob> Race::advance() {
  switch (phase_) {
    case Phase::between_turns:
      pass_turn_to(next_runner());
      begin_turn();
      return std::nullopt;
    case Phase::in_turn:
      return next_of_turn();
    case Phase::closing_turn:
      close_turn();
      return std::nullopt;
    case Phase::taken_over:
      return next_of_winner();
    default:
      return NoJob::all_given;
  }
}

void Race::call_rivals() {
  if (!rivals_) return;
  for (Entrant& rival : std::exchange(rivals_, nullptr)())
    runners_.push_back({std::move(rival), rival_job_limit, {.next_cost = rival_job_limit}});
}

bool Race::is_full(const Runner& runner) const {
  return runner.record.matches >= static_cast<double>(full_matches(rules_));
}

Handicaps Race::current_handicaps() const {
  return {runners_[0].entrant.forecast, runners_[0].record, static_cast<double>(matches_->size())};
}

std::size_t Race::next_runner() {
  const Handicaps handicaps = current_handicaps();
  if (is_full(runners_[0]) || !handicaps.is_contested()) return 0;
  call_rivals();
  double held_bytes = 0;
  for (const Runner& runner : runners_) {
    if (runner.jobs_run > 0 || &runner == runners_.data())
      held_bytes += runner.entrant.forecast.cost.bytes;
  }
  const auto fits = [&](const Runner& rival, double memory) {
    return rival.jobs_run > 0 || held_bytes + rival.entrant.forecast.cost.bytes <= memory;
  };
  std::pair<double, std::size_t> soonest{handicaps.favourite_is_due(), 0};
  for (std::size_t i = 1; i < runners_.size(); ++i) {
    const Runner& rival = runners_[i];
    if (rival.entrant.jobs && fits(rival, rules_.memory) &&
        (!is_full(rival) || handicaps.may_take_over(rival.record, rules_.wanted)))
      soonest = std::min(soonest, {handicaps.rival_is_due(rival.entrant, rival.record), i});
  }
  if (soonest.second == 0 || fits(runners_[soonest.second], rules_.free_memory))
    return soonest.second;
  runners_[soonest.second].entrant.jobs = nullptr;
  if (rules_.observer.on_shortage) rules_.observer.on_shortage();
  return next_runner();
}

void Race::pass_turn_to(std::size_t index) {
  if (std::exchange(current_, index) != index && rules_.observer.on_solver)
    rules_.observer.on_solver(runners_[index].entrant.forecast.solver->name);
}

void Race::begin_turn() {
  const Runner& runner = runners_[current_];
  if (rules_.silent_steps &&
      (is_out_of_room() || spent() + runner.record.next_cost > *rules_.silent_steps)) {
    phase_ = Phase::given_up;
    return;
  }
  if (is_full(runner)) return take_over();
  const double work = current_ == 0 ? current_handicaps().favourite_is_due() : runner.record.spent;
  const double steps = std::max({least_turn_steps, runner.record.next_cost, turn_growth * work});
  const std::size_t most_jobs =
      std::min(most_turn_jobs, least_first_jobs + jobs_growth * runner.jobs_run);
  const double each =
      std::max(runner.job_steps + job_overhead,
               runner.job_limit / (current_ == 0 ? favourite_overrun : rival_overrun));
  const auto jobs =
      static_cast<std::size_t>(std::clamp(steps / each, 1.0, static_cast<double>(most_jobs)));
  turn_ = {steps, jobs,
           std::max(runner.job_limit,
                    job_share_of_spent * runner.record.spent / static_cast<double>(jobs)),
           std::max(least_trial_matches,
                    full_matches(rules_) * least_first_jobs / std::max(jobs, least_first_jobs))};
  ++turns_;
  rules_.journal.find(name_of_turn(), outcome_);
  phase_ = Phase::in_turn;
}

std::optional<NextJob> Race::next_of_turn() {
  Runner& runner = runners_[current_];
  if (runner.waiting.empty() && !runner.has_given_all && turn_.jobs_left > 0) {
    NextJob next = runner.entrant.jobs();
    Job* const job = std::get_if<Job>(&next);
    if (job != nullptr && !job->builds_table) {
      runner.waiting.push_back(std::move(*job));
    } else if (is_all_given(next)) {
      runner.has_given_all = true;
    } else {
      return next;
    }
  }
  if (runner.waiting.empty() || turn_.jobs_left == 0 ||
      runner.waiting.front().fixed_cost > turn_.steps_left) {
    phase_ = Phase::closing_turn;
    return NoJob::until_all_are_delivered;
  }
  Job job = std::move(runner.waiting.front());
  runner.waiting.pop_front();
  --turn_.jobs_left;
  turn_.steps_left -= job.fixed_cost;
  runner.record.spent += job.fixed_cost + job_overhead;
  return as_trial(std::move(job));
}

// The job that is kept for a second run has had its fixed cost and its share counted already. A job
// that is dear to start may also run for long, so that it seldom has to start again.
Job Race::as_trial(Job job) {
  Job given{.bytes = job.bytes,
            .share = current_ == 0 ? job.share : 0,
            .fixed_cost = job.fixed_cost,
            .step_cost = job.step_cost};
  job.share -= given.share;
  job.fixed_cost = 0;
  Trial& trial = trials_.emplace_back(Trial{std::move(job), *matches_,
                                            std::max(turn_.steps_each, given.fixed_cost),
                                            turn_.matches_each, rules_.silent_steps.has_value()});
  given.run = [&trial](unsigned worker, Emitter& out) { trial.run(worker, out); };
  given.on_delivered = [this, &trial] {
    outcome_.add(trial);
    rules_.journal.record(name_of_turn(), outcome_);
  };
  return given;
}

void Race::Outcome::add(const Trial& trial) {
  found.insert(found.end(), trial.found.begin(), trial.found.end());
  steps += trial.steps;
  busy_trials += trial.steps > 0 ? 1 : 0;
  if (trial.end == Trial::End::out_of_steps) exceeded_limit = trial.most_steps;
  if (trial.end != Trial::End::finished) stopped.push_back(trials);
  ++trials;
}

void Race::close_turn() {
  Runner& runner = runners_[current_];
  const std::size_t known = matches_->size();
  if (outcome_.trials > trials_.size())
    throw std::length_error("the checkpoint is for another race than this run's");
  while (outcome_.trials < trials_.size()) outcome_.add(trials_[outcome_.trials]);
  const Outcome outcome = std::exchange(outcome_, {});
  matches_->add(outcome.found);
  for (std::size_t left = outcome.stopped.size(); left > 0; --left)
    runner.waiting.push_front(std::move(trials_.at(outcome.stopped[left - 1]).job));
  runner.job_limit = std::max(runner.job_limit, job_limit_growth * outcome.exceeded_limit);
  if (outcome.busy_trials > 0)
    runner.job_steps = outcome.steps / static_cast<double>(outcome.busy_trials);
  runner.jobs_run += trials_.size();
  trials_.clear();

  runner.record.spent += outcome.steps;
  if (matches_->size() > known) runner.record.spent_at_match = runner.record.spent;
  runner.record.matches += static_cast<double>(matches_->size() - known);
  runner.record.next_cost = std::max(runner.waiting.empty() ? 0 : runner.waiting.front().fixed_cost,
                                     current_ == 0 ? 0 : runner.job_limit);
  phase_ = runner.has_given_all && runner.waiting.empty() ? Phase::finished : Phase::between_turns;
}

void Race::take_over() {
  for (std::size_t i = 0; i < runners_.size(); ++i) {
    if (i == current_) continue;
    runners_[i].entrant.jobs = nullptr;  // and with them the tables
    runners_[i].waiting.clear();
  }
  phase_ = Phase::taken_over;
}

// A job that was stopped repeats its own first matches. A new job can only repeat those of other
// entrants, so it needs no filter if they have found none.
NextJob Race::next_of_winner() {
  Runner& winner = runners_[current_];
  const auto is_new = [known = matches_](MaskView subset) { return !known->contains(subset); };
  if (!winner.waiting.empty()) {
    Job job = std::move(winner.waiting.front());
    winner.waiting.pop_front();
    return filtered(std::move(job), is_new);
  }
  NextJob next = winner.has_given_all ? NoJob::all_given : winner.entrant.jobs();
  Job* const job = std::get_if<Job>(&next);
  if (job == nullptr || job->builds_table ||
      winner.record.matches == static_cast<double>(matches_->size()))
    return next;
  return filtered(std::move(*job), is_new);
}

// Returns false if no entrant is left. In place of a favourite comes the rival with the least
// price.
bool Race::drop_current_runner() {
  runners_[current_].entrant.jobs = nullptr;
  turn_.jobs_left = 0;
  if (current_ == 0) {
    call_rivals();
    const auto heir = std::ranges::min_element(runners_, {}, [](const Runner& runner) {
      return std::pair(!runner.entrant.jobs, runner.entrant.price);
    });
    if (!heir->entrant.jobs) return false;
    std::swap(runners_[0], *heir);
    if (rules_.observer.on_solver)
      rules_.observer.on_solver(runners_[0].entrant.forecast.solver->name);
    if (rules_.is_hedged) current_ = static_cast<std::size_t>(heir - runners_.begin());
  }
  if (rules_.is_hedged) phase_ = Phase::closing_turn;
  return true;
}

}  // namespace sumforge::kernels
