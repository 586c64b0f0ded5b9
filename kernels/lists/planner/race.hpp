// Hedges a forecast: the favourite solver and its rivals take turns on one problem.
//
// A turn is some jobs of one entrant, which run side by side. Turns grow with the work that their
// entrant has done, and handicaps.hpp says whose is next. Each match is written when it is found,
// and recorded, so that no other entrant writes it again. The race is over when any entrant has
// finished its search, since each search is complete. An entrant that has found a few thousand
// matches takes over: it runs alone from then on, and leaves out what the others have written.
//
// All decisions are made between turns, from counted steps and never from a clock. So the order of
// the matches does not depend on the threads, nor on how many matches the caller takes.
//
// The outcome of each job goes into the journal as the job is delivered. A resumed run passes over
// those jobs and reads their outcomes, so it makes the same decisions.
#pragma once

#include <deque>

#include "kernels/lists/planner/handicaps.hpp"
#include "kernels/lists/planner/trial.hpp"

namespace sumforge::kernels {

/// Each of these may be empty. They are called by whoever asks for jobs.
struct SearchObserver {
  /// This is told when a solver other than the planner's takes a turn, and when that one returns.
  std::function<void(std::string_view)> on_solver = {};
  /// This is told each length before it is searched. The jobs of all shorter ones have been given.
  std::function<void(Length)> on_length = {};
  /// This is told when a rival is left out because the process has too little memory. The order
  /// may then differ from that of other runs.
  std::function<void()> on_shortage = {};
};

struct RaceRules {
  std::size_t words;
  /// The tables of all the entrants together stay within this many bytes.
  double memory;
  /// The caller may want up to this many matches.
  double wanted;
  /// If this is false, the favourite runs alone, and a rival starts only if the favourite fails.
  bool is_hedged;
  /// With this, the race writes nothing and only records its matches. It gives up when it is out of
  /// room for them, or after this many steps.
  std::optional<double> silent_steps = {};
  /// The memory that the process really has. Unlike `memory`, it varies from run to run.
  double free_memory = HUGE_VAL;
  SearchObserver observer = {};
  JournalPage journal = {};
};

/// Returns how many matches a silent race has room for.
std::size_t most_silent_matches(std::size_t words, double memory);

class Race {
 public:
  /// The rivals are asked for at most once, when the favourite has had its chance to finish at
  /// once. The most promising come first.
  Race(Entrant favourite, std::function<std::vector<Entrant>()> rivals, RaceRules rules);

  /// Gives jobs as Kernel::next_job() does. An entrant that throws std::range_error drops out.
  NextJob next_job();

  /// These four tell the result, once all jobs are given.
  double spent() const;
  bool gave_up() const { return phase_ == Phase::given_up; }
  bool is_out_of_room() const;
  std::shared_ptr<const SubsetSet> matches() const { return matches_; }

 private:
  enum class Phase { between_turns, in_turn, closing_turn, taken_over, finished, given_up };

  struct Runner {
    Entrant entrant;
    /// A job is stopped after this many steps, and is run again later with more.
    double job_limit;
    Record record = {};
    /// These jobs come before any new one. They were stopped, or cost more than a turn had left.
    std::deque<Job> waiting = {};
    std::size_t jobs_run = 0;
    /// The mean of the counted steps of its latest jobs.
    double job_steps = 0;
    bool has_given_all = false;
  };

  struct Turn {
    double steps_left = 0;
    std::size_t jobs_left = 0;
    /// These two are the limits of each job.
    double steps_each = 0;
    std::size_t matches_each = 0;
  };

  /// What the first `trials` jobs of a turn have come to.
  struct Outcome {
    void add(const Trial& trial);
    void fields(auto& archive) {
      archive(trials, busy_trials, steps, exceeded_limit, stopped, found);
    }

    std::size_t trials = 0;
    std::size_t busy_trials = 0;
    double steps = 0;
    double exceeded_limit = 0;
    /// The indices of the jobs that reached a limit.
    std::vector<std::size_t> stopped;
    Mask found;
  };

  std::string name_of_turn() const { return "turn" + std::to_string(turns_); }
  std::optional<NextJob> advance();
  void call_rivals();
  Handicaps current_handicaps() const;
  std::size_t next_runner();
  void pass_turn_to(std::size_t index);
  void begin_turn();
  std::optional<NextJob> next_of_turn();
  Job as_trial(Job job);
  void close_turn();
  void take_over();
  NextJob next_of_winner();
  bool drop_current_runner();
  bool is_full(const Runner& runner) const;

  RaceRules rules_;
  std::function<std::vector<Entrant>()> rivals_;
  /// The favourite is first.
  std::vector<Runner> runners_;
  std::size_t current_ = 0;
  Phase phase_;
  Turn turn_;
  std::size_t turns_ = 0;
  std::deque<Trial> trials_;
  Outcome outcome_;
  /// The winner's jobs share this, and may outlive the race.
  std::shared_ptr<SubsetSet> matches_;
};

}  // namespace sumforge::kernels
